! Floods its output.
        .global sum
sum:    save    %sp, -96, %sp
again:  set     note, %o0
        call    puts
         nop
        ba,a    again

        .section ".rodata"
note:   .asciz  "got here"
