# Find two constants from measurements of y.
t in [0, 6]
find k from 5
find c from 1
data "bounce.csv"

y'' + c y' + k y = 0
