comment(`Reads a radius, and shows the area of its circle, with 355/113 for pi.')
comment(`@machine paul-calculator')
comment(`@class Machines.Tests.Paul.Circle')
define(radius_r, 0)

label(A)
sto(radius_r)           comment(`the stack is empty, so this takes a number of the input')

comment(`The area of a circle.')
comment(`@routine double Area(double radius)')
label(area)
rcl(radius_r) rcl(radius_r) mul
digit(3) digit(5) digit(5) mul
digit(1) digit(1) digit(3) div
sto(0)
rtn
