; Reads a number, and writes its first five multiples.
; @machine wi11
; @class Machines.Tests.Wi11.TimesTable
Table    .ORIG   x3000
Begin    TRAP    x33            ; read a number into R0
         ADD     R1,R0,#0
         AND     R2,R2,#0
Row      ADD     R2,R2,#1
         JSR     Times
         TRAP    x31            ; write R0 in decimal
         LD      R0,=x20
         TRAP    x21            ; write a blank
         LD      R3,Rows
         NOT     R3,R3
         ADD     R3,R3,#1
         ADD     R3,R3,R2
         BRN     Row
         TRAP    x25

; Multiplies by adding. The count must not be negative.
; @routine short Multiply(short value in R1, short count in R2) in R0
Times    AND     R0,R0,#0
         ADD     R3,R2,#0
         BRZ     Done
Again    ADD     R0,R0,R1
         ADD     R3,R3,#-1
         BRP     Again
Done     RET

; The number of multiples to write.
; @data short
Rows     .FILL   #5
         .END    Begin
