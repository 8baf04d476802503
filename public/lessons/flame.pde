# A ball of flame smoulders, and then catches.
t in [0, 200]

u' = u^2 - u^3
u(0) = 0.01

reference "ignition.csv"
