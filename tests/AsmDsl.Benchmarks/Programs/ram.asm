; Sums and rewrites a table of 1000 registers, 14000 times.
        LOAD =14000
        STORE 1
round:  LOAD =1009
        STORE 2
item:   LOAD *2
        ADD 2
        SUB 3
        JGTZ keep
        MULT =-1
keep:   STORE *2
        DIV =2
        STORE 3
        ADD 4
        STORE 4
        LOAD 2
        SUB =1
        STORE 2
        SUB =9
        JGTZ item
        LOAD 1
        SUB =1
        STORE 1
        JGTZ round
        WRITE 4
        HALT
