# A flat line nearly solves this equation, and is wrong.
t in [0, 200]

u' = u^2 - u^3
u(0) = 0.01

reference "ignition.csv"
set optimizer = adam
set method = plain
set network = 2x16
set points = 200
set steps = 3000
