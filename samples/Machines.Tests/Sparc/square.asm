! Draws a filled square on ISEM's display.
! @machine sparc-isem
! @class Machines.Tests.Sparc.Square
        .include "gx.h"

        .macro  put value, register
        mov     \value, %g2
        st      %g2, [%g1 + \register]
        .endm

start:  set     GX_BUFFER, %g1
        put     GX_OPEN, GX_CMD
        put     100, GX_FILL_X
        put     100, GX_FILL_Y
        put     50, GX_FILL_W
        put     50, GX_FILL_H
        put     GX_FILL, GX_CMD
        ta      0
