. MIXES A TABLE OF 1000 WORDS THROUGH A ROUTINE, 14000 TIMES, AND WRITES A LETTER
MIXER    START   1000
ROUND    LDA     ZERO
ITEM     STA     INDEX
         LDX     INDEX
         LDA     TABLE,X
         JSUB    MIX
         STA     TABLE,X
         LDA     INDEX
         ADD     THREE
         COMP    SIZE
         JLT     ITEM
         LDA     LEFT
         SUB     ONE
         STA     LEFT
         COMP    ZERO
         JGT     ROUND
         LDA     SUM
         AND     NIBBLE
         ADD     LETTER
         WD      OUTPUT
HALT     J       HALT
MIX      ADD     SUM
         MUL     THREE
         ADD     INDEX
         STA     SUM
         RSUB
ZERO     WORD    0
ONE      WORD    1
THREE    WORD    3
NIBBLE   WORD    15
LETTER   WORD    65
SIZE     WORD    3000
OUTPUT   BYTE    X'01'
LEFT     WORD    14000
SUM      WORD    1
INDEX    RESW    1
TABLE    RESW    1000
         END     ROUND
