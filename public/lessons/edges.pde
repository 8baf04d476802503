# Helmholtz's equation, with a strong forcing.
x, y in [-1, 1]
f = (1 - 5 pi^2) sin(pi x) sin(2 pi y)

u_xx + u_yy + u = f
u = 0 on boundary

exact u = sin(pi x) sin(2 pi y)
