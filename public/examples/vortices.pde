# Four vortices fade, by the Navier-Stokes equations.
t in [0, 1]
x, y in [-1, 1]
nu = 0.04 in [0.01, 0.1]
unknown u, v, p
fade = exp(-2 pi^2 nu t)
U = sin(pi x) cos(pi y) fade
V = -cos(pi x) sin(pi y) fade

u_t + u u_x + v u_y + p_x = nu laplacian(u)
v_t + u v_x + v v_y + p_y = nu laplacian(v)
u_x + v_y = 0
u = U at t = 0
v = V at t = 0
u = U on boundary
v = V on boundary
p(t, 0.5, 0) = 0

exact u = U
exact v = V
