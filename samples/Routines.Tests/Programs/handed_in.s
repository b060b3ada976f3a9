        .text
        .global sum_to
sum_to: add     %o0, 1, %o1
        smul    %o0, %o1, %o0
        retl
         sra    %o0, 1, %o0
