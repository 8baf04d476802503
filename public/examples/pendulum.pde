# The full pendulum, with no small-angle shortcut.
t in [0, 15]
friction = 0.25 in [0, 1]
start = 2.5 in [0.2, 3]

theta'' + friction theta' + sin(theta) = 0
theta(0) = start
theta'(0) = 0
