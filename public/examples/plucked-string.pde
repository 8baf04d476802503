# The wave equation on a string with fixed ends.
t in [0, 2]
x in [0, 1]
c = 1 in [0.5, 1.5]

u_tt = c^2 u_xx
u(0, x) = sin(pi x) + 0.5 sin(2 pi x)
u_t(0, x) = 0
u = 0 on boundary

exact u = sin(pi x) cos(pi c t) +
  0.5 sin(2 pi x) cos(2 pi c t)
