# Transport against a little diffusion.
x in [0, 1]
epsilon = 0.05 in [0.01, 0.5]

u_x = epsilon u_xx + 1
u(0) = 0
u(1) = 0

g(s) = exp((s - 1)/epsilon)
exact u = x - (g(x) - g(0))/(1 - g(0))
