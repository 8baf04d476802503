# The wave equation in two dimensions.
t, x, y in [0, 1]

u_tt = laplacian(u)
u = sin(2 pi x) sin(pi y) at t = 0
u_t = 0 at t = 0
u = 0 on boundary

exact u = sin(2 pi x) sin(pi y) cos(sqrt(5) pi t)
