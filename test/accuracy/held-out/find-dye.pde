# A dye spreads through a gel and bleaches: find both rates, in metres and seconds, from exact readings.
t in [0, 600]
x in [0, 0.004]
find D from 1e-9
find k from 5e-3
data "find-dye.data.csv"

c_t = D c_xx - k c
c_x = 0 on boundary
