# Three years of seasons sink into the ground, in seconds, metres and kelvins.
t in [0, 9.5e7]
z in [0, 15]
alpha = 6e-7
w = 2 pi/3.156e7
d = sqrt(2 alpha/w)
g = 283 + 12 exp(-z/d) cos(w t - z/d)

T_t = alpha T_zz
T = g at t = 0
T = g at z = 0
T_z = g_z at z = 15

exact T = g
