# The charge on a capacitor that rings through a coil, in coulombs and seconds: ten periods.
t in [0, 0.002]
L = 2.2e-3
C = 4.7e-7
R = 4
q0 = 5.64e-6
a = R/(2 L)
w = sqrt(1/(L C) - a^2)

L q'' + R q' + q/C = 0
q(0) = q0
q'(0) = 0

exact q = q0 exp(-a t) (cos(w t) + (a/w) sin(w t))
