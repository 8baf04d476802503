# The tail of a jam moves upstream as a shock, in metres, seconds and cars a metre.
t in [0, 120]
x in [0, 2000]
vmax = 30
full = 0.15
D = 150
thin = 0.04
dense = 0.14
speed = vmax (1 - (thin + dense)/full)
g = (thin + dense)/2 + ((dense - thin)/2) tanh(vmax (dense - thin) (x - 1400 - speed t)/(2 D full))

rho_t + vmax (1 - 2 rho/full) rho_x = D rho_xx
rho = g at t = 0
rho = g on boundary

exact rho = g
