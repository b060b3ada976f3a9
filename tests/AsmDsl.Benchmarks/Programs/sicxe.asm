. MIXES A TABLE OF 1000 WORDS THROUGH A ROUTINE, 20000 TIMES, AND WRITES A LETTER
MIXER    START   0
         LDB     #3
         LDT     #3000
ROUND    CLEAR   X
ITEM     LDA     TABLE,X
         JSUB    MIX
         STS     TABLE,X
         ADDR    B,X
         COMPR   X,T
         JLT     ITEM
         LDA     LEFT
         SUB     #1
         STA     LEFT
         COMP    #0
         JGT     ROUND
         RMO     S,A
         AND     #15
         ADD     #65
         WD      #1
HALT     J       HALT
MIX      ADD     #7
         ADDR    A,S
         SHIFTL  S,5
         RSUB
LEFT     WORD    20000
TABLE    RESW    1000
         END     MIXER
