; Prints the sum of its table in octal.
; @machine pdp11
; @class Machines.Tests.Pdp11.Octal
tps = 177564
tpb = tps + 2

        . = 1000
start:  mov     #size, -(sp)
        mov     #table, -(sp)
        jsr     pc, sum
        cmp     (sp)+, (sp)+            ; drops the arguments
        jsr     pc, print
        halt

; Adds up some words.
; @routine short Sum(ReadOnlySpan<short> values, short count)
sum:    clr     r0
        mov     2(sp), r1
        br      2$
1$:     add     (r1)+, r0
2$:     dec     4(sp)
        bge     1$
        rts     pc

; Prints a word in octal, with no leading zeros.
; @routine void Print(ushort word in r0)
print:  mov     r0, -(sp)
        ash     #-3, r0
        bic     #160000, r0
        beq     1$
        jsr     pc, print               ; the higher digits come first
1$:     bic     #^C7, (sp)
        add     #'0, (sp)
2$:     tstb    @#tps
        bpl     2$
        movb    (sp)+, @#tpb
        rts     pc

; @data short[3]
table:  .word   100, 10., -1
size = <. - table> / 2
        .end    start
