# A hanging cable stretches under its weight and a load: find its modulus and density from 0.1 % readings.
x in [0, 800]
find E from 5e10
find rho from 3000
data "find-modulus.data.csv"

E u_xx + 9.81 rho = 0
u(0) = 0
E u_x = 4e7 at x = 800
