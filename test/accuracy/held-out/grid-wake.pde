# Kovasznay's flow behind a grid, at a Reynolds number of 40.
x in [-0.5, 1]
y in [-0.5, 1.5]
unknown u, v, p
nu = 1/40
s = 20 - sqrt(400 + 4 pi^2)
U = 1 - exp(s x) cos(2 pi y)
V = (s/(2 pi)) exp(s x) sin(2 pi y)

u u_x + v u_y + p_x = nu laplacian(u)
u v_x + v v_y + p_y = nu laplacian(v)
u_x + v_y = 0
u = U on boundary
v = V on boundary
p(0, 0) = 0

exact u = U
exact v = V
exact p = (1 - exp(2 s x))/2
