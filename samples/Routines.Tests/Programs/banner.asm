# Writes a word at the top left of the text screen. For the guide to devices.
# @machine anna-plus
        lwi     r1 &word
        lwi     r2 0xc000
copy:   lw      r3 r1 0
        sw      r3 r2 0
        addi    r1 r1 1
        addi    r2 r2 1
        bne     r3 &copy
        halt
word:   .cstr   "OPEN"
