# Conversions of numbers that no integer holds, and the bits of a NaN.
        .macro  p(%r)
        move    $a0,%r
        li      $v0,1
        syscall
        li      $a0,32
        li      $v0,11
        syscall
        .end_macro
        .data
a:      .float  -1e20, 1.5f, 0
        .text
        l.s     $f0,a
        cvt.w.s $f2,$f0
        mfc1    $t0,$f2
        p($t0)
        trunc.w.s $f2,$f0
        mfc1    $t0,$f2
        p($t0)
        div.s   $f4,$f6,$f6
        mfc1    $t0,$f4
        p($t0)
        cvt.w.s $f2,$f4
        mfc1    $t0,$f2
        p($t0)
        div.d   $f4,$f6,$f6
        mfc1    $t0,$f5
        p($t0)
