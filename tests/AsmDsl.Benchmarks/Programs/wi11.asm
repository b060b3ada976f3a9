; Mixes a table of 1000 words through a routine, 20000 times.
Mixer    .ORIG   x3000
         LD      R5,Rounds
Round    LD      R1,Start
         LD      R2,Items
Item     LDR     R3,R1,#0
         JSR     Mix
         STR     R0,R1,#0
         ADD     R1,R1,#1
         ADD     R2,R2,#-1
         BRP     Item
         ADD     R5,R5,#-1
         BRP     Round
         TRAP    x31
         TRAP    x25
Mix      ADD     R0,R0,R3
         NOT     R4,R2
         ADD     R0,R0,R4
         RET
Rounds   .FILL   #20000
Items    .FILL   #1000
Start    .FILL   Table
Table    .BLKW   #1000
         .END
