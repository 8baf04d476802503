# Steam in a steel pipe, under wool and a plastic jacket, in metres and kelvins.
r in [0.05, 0.1]
k = if(r < 0.056, 45, if(r < 0.09, 0.04, 0.35))
h = 12
steel = log(0.056/0.05)/45
wool = log(0.09/0.056)/0.04
Q = (450 - 285)/(steel + wool + log(0.1/0.09)/0.35 + 1/(0.1 h))

div(k r grad(T)) = 0
T(0.05) = 450
k T_r + h (T - 285) = 0 at r = 0.1

exact T = 450 - Q if(r < 0.056, log(r/0.05)/45, if(r < 0.09, steel + log(r/0.056)/0.04, steel + wool + log(r/0.09)/0.35))
