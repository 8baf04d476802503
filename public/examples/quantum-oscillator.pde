# An eigenvalue problem: the integral rules out psi = 0.
x in [-6, 6]
omega = 1 in [0.8, 2]
find E from 0.3

-0.5 psi_xx + 0.5 omega^2 x^2 psi = E psi
psi = 0 on boundary
integral(psi^2) = 1
