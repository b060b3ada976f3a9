! Echoes keys in upper case, and counts the interrupts of level 5. For the guide to devices.
! @machine sparc-bare
        TERMINAL = 0xffff0000
        TIMER    = 0xfffe0000

        .global _start
_start: ba      begin
         nop
        .skip   0x150 - 8
        ba      tick                    ! the trap table's entry for level 5
         nop

begin:  set     TERMINAL, %g1
        wr      %g0, 0xa0, %psr         ! enable traps, and so interrupts
key:    ldub    [%g1 + 12], %g2
        btst    0x80, %g2
        be      key
         nop
        ldub    [%g1 + 8], %g3
ready:  ldub    [%g1 + 4], %g2
        btst    0x80, %g2
        be      ready
         andn   %g3, 0x20, %g3
        ba      key
         stb    %g3, [%g1]

tick:   set     ticks, %l3
        ld      [%l3], %l4
        inc     %l4
        st      %l4, [%l3]
        set     TIMER, %l3
        st      %g0, [%l3]              ! tell the timer that it has been served
        jmp     %l1
         rett   %l2

        .data
        .align  4
! @data int
ticks:  .word   0
