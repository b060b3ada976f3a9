; Fills a block of RAM with random words and takes its CRC-32, a bit at a time, again and again.
; @machine arm-keil
COUNT   EQU     256
        AREA    checks, CODE, READONLY
        ENTRY
        MOV     R4, #4000
        LDR     R5, =0x40000000
        LDR     R6, =1664525
        LDR     R8, =0xEDB88320
        MOV     R7, #1
round   MOV     R0, #0
fill    MUL     R7, R6, R7
        ADD     R7, R7, #1012
        STR     R7, [R5, R0, LSL #2]
        ADD     R0, R0, #1
        CMP     R0, #COUNT
        BLT     fill
        MVN     R0, #0
        MOV     R3, #0
word    LDR     R1, [R5, R3, LSL #2]
        BL      mix
        ADD     R3, R3, #1
        CMP     R3, #COUNT
        BLT     word
        SUBS    R4, R4, #1
        BGT     round
stop    B       stop

mix     EOR     R0, R0, R1
        MOV     R2, #32
bit     MOVS    R0, R0, LSR #1
        EORCS   R0, R0, R8
        SUBS    R2, R2, #1
        BNE     bit
        BX      LR
        END
