comment(`Adds up 1/n for n from 9000000 down to 1.')
label(A)
digit(9) digit(0) digit(0) digit(0) digit(0) digit(0) digit(0)
sto(0)
label(B)
digit(1) rcl(0) div
rcl(1) add sto(1)
rcl(0) digit(1) sub sto(0)
ifeq gto(C)
gto(B)
label(C)
rcl(1)
rtn
