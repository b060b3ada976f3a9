! Fills a box of 40 by 20 pixels. For the guide to devices.
! @machine sparc-isem
        .include "gx.h"
start:  set     GX_BUFFER, %g1
        mov     GX_OPEN, %g2
        st      %g2, [%g1 + GX_CMD]
        mov     40, %g2
        st      %g2, [%g1 + GX_FILL_W]
        mov     20, %g2
        st      %g2, [%g1 + GX_FILL_H]
        mov     GX_FILL, %g2
        st      %g2, [%g1 + GX_CMD]
        ta      0
