# Find the diffusivity from three thermometers.
t, x in [0, 1]
find k from 0.5
data "thermometers.csv"

u_t = k u_xx
u(0, x) = sin(pi x) + 0.5 sin(2 pi x)
u = 0 on boundary
