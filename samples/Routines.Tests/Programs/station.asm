! A weather station's routines, for the guides to testing and coverage.
! @machine sparc
        .extern read_sensor

        .section ".rodata"
number: .asciz  "%d"
answer: .asciz  "%d! = %d\n"

        .data
        .align  4
! The last four readings, the newest first.
! @data int[4]
recent: .word   0, 0, 0, 0

        .text
        .global main
main:   save    %sp, -104, %sp
        set     number, %o0
        call    scanf
         add    %fp, -4, %o1
        call    factorial
         ld     [%fp - 4], %o0
        mov     %o0, %o2
        set     answer, %o0
        call    printf
         ld     [%fp - 4], %o1
        ret
         restore %g0, 0, %o0

! @routine int Factorial(int n)
factorial:
        save    %sp, -96, %sp
        cmp     %i0, 1
        ble     1f
         mov    1, %o0
        call    factorial
         sub    %i0, 1, %o0
        smul    %o0, %i0, %o0
1:      ret
         restore %o0, 0, %o0

! The difference between sensors 1 and 2, whichever is warmer.
! @routine int Spread()
spread: save    %sp, -96, %sp
        call    read_sensor
         mov    1, %o0
        mov     %o0, %l0
        call    read_sensor
         mov    2, %o0
        subcc   %l0, %o0, %i0
        bl,a    1f
         neg    %i0
1:      ret
         restore

! @routine void Remember(int reading)
remember:
        set     recent, %o1
        mov     12, %o2
1:      ld      [%o1], %o3
        st      %o0, [%o1]
        mov     %o3, %o0
        subcc   %o2, 4, %o2
        bge     1b
         inc    4, %o1
        retl
         nop

! Writes text to a port, a byte at a time.
! @routine void Send(string text, uint port)
send:   ldub    [%o0], %o2
        tst     %o2
        be      1f
         inc    %o0
        ba      send
         stb    %o2, [%o1]
1:      retl
         nop
