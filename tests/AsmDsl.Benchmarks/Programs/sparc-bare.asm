! Works out a Fibonacci number by recursion, with its own handlers for window overflow and underflow.
! @machine sparc-bare
        ba,a    reset
        .org    16 * 5
        ba,a    spill
        .org    16 * 6
        ba,a    reload
        .org    16 * 128
        ta      0                       ! traps are now disabled, so this one halts

reset:  wr      %g0, %tbr
        wr      2, %wim
        set     0x100000, %sp
        wr      0xa0, %psr
        call    fib
        mov     34, %o0
        ta      0

fib:    save    %sp, -96, %sp
        cmp     %i0, 2
        bl      1f
        sub     %i0, 1, %o0
        call    fib
        nop
        mov     %o0, %l0
        call    fib
        sub     %i0, 2, %o0
        add     %o0, %l0, %i0
1:      ret
        restore

spill:  mov     %g1, %l7
        rd      %wim, %l3
        sll     %l3, 7, %g1
        srl     %l3, 1, %l3
        or      %g1, %l3, %g1
        save
        wr      %g1, %wim
        .irp    n, 0, 2, 4, 6
        std     %l\n, [%sp + 4 * \n]
        std     %i\n, [%sp + 32 + 4 * \n]
        .endr
        restore
        mov     %l7, %g1
        jmp     %l1
        rett    %l2

reload: rd      %wim, %l3
        srl     %l3, 7, %l4
        sll     %l3, 1, %l3
        wr      %l3, %l4, %wim
        restore
        restore
        .irp    n, 0, 2, 4, 6
        ldd     [%sp + 4 * \n], %l\n
        ldd     [%sp + 32 + 4 * \n], %i\n
        .endr
        save
        save
        jmp     %l1
        rett    %l2
