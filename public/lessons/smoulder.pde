# A ball of flame grows by burning.
t in [0, 200]

u' = u^2 - u^3
u(0) = 0.01
