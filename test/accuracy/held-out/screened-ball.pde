# The screened potential inside a ball, of a charge just outside it.
x, y, z in [-1, 1]
domain = ball(0, 0, 0, 1)
r = sqrt((x - 1.2)^2 + (y - 0.6)^2 + (z + 0.4)^2)

laplacian(V) = 4 V
V = exp(-2 r)/r on boundary

exact V = exp(-2 r)/r
