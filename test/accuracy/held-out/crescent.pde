# Liouville's equation on a crescent.
x, y in [-1, 1]
domain = disk(0, 0, 1) - disk(0.6, 0, 0.75)
g = log(32/(1 + 4 (x - 0.3)^2 + 4 y^2)^2)

laplacian(u) + exp(u) = 0
u = g on boundary

exact u = g
