# A flame at (a, b), and cold edges.
x, y in [-1, 1]
a = 0.3 in [-0.6, 0.6]
b = 0.2 in [-0.6, 0.6]
r2 = (x - a)^2 + (y - b)^2
f = 40 exp(-8 r2) (1 - x^2) (1 - y^2)

-laplacian(T) = f
T = 0 on boundary
