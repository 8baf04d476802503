# The Fisher-KPP equation.
t in [0, 6]
x in [-10, 20]
wave = 1/(1 + exp(x/sqrt(6) - 5 t/6))^2

u_t = u_xx + u (1 - u)
u = wave at t = 0
u = wave on boundary

exact u = wave
