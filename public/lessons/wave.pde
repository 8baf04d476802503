# A curve that bends back towards zero.
x in [0, 6]
k = 2 in [0.5, 3]

u'' = -k^2 u
u(0) = 0
u'(0) = k

exact u = sin(k x)
