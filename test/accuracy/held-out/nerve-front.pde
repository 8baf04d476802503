# Nagumo's equation: a front that travels ten times its width.
t in [0, 60]
x in [-1, 4]
D = 0.01
a = 0.2
c = sqrt(2 D) (0.5 - a)
g = 1/(1 + exp((x - c t)/sqrt(2 D)))

u_t = D u_xx + u (1 - u) (u - a)
u = g at t = 0
u = g on boundary

exact u = g
