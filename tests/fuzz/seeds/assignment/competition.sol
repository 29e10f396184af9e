c seed
s SATISFIABLE
v 1 -2
v 3 0
