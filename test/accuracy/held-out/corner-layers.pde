# Reaction against a little diffusion: thin layers along two sides, which meet in a corner.
x, y in [0, 1]
d = 0.015
g = 1 + x y - exp(-x/d) - exp(-y/d)

u - d^2 laplacian(u) = 1 + x y
u = g on boundary

exact u = g
