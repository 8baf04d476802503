# A fast transient, then a slow forced motion.
t in [0, 3]

y' = -800 (y - cos(2 t)) - 2 sin(2 t)
y(0) = 0

exact y = cos(2 t) - exp(-800 t)
