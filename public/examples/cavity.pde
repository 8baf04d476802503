# Steady Navier-Stokes flow in a box with a moving lid.
x, y in [0, 1]
Re = 30 in [1, 100]
unknown u, v, p

Re (u u_x + v u_y + p_x) = laplacian(u)
Re (u v_x + v v_y + p_y) = laplacian(v)
u_x + v_y = 0
u = sin(pi x)^2 on top
u = 0 on left, right, bottom
v = 0 on boundary
p(0.5, 0.5) = 0
