# A flame at (a, b) under a plate with cold edges.
x, y in [-1, 1]
a = 0.3 in [-0.6, 0.6]
b = 0.2 in [-0.6, 0.6]
f = 20 exp(-6 ((x - a)^2 + (y - b)^2))

-laplacian(T) = f (1 - x^2) (1 - y^2)
T = 0 on boundary
