# Knock out the bricks. The keys a and d move the paddle, and q gives up.
# The screen is 32 units each way, and is the game's only record of which bricks are left.
# @machine mips-mars+bitmap-base=0x10008000+bitmap-width=256+bitmap-height=256+bitmap-unit=8
# @class Machines.Tests.Mips.Bricks
        .eqv    SIZE 32
        .eqv    PADDLE_ROW 30
        .eqv    PADDLE_WIDTH 6
        .eqv    PADDLE_LIMIT 26
        .eqv    BRICKS 32
        .eqv    WHITE 0xffffff
        .eqv    SILVER 0xb0c0d0

        .eqv    BALL_X $s0
        .eqv    BALL_Y $s1
        .eqv    STEP_X $s2
        .eqv    STEP_Y $s3
        .eqv    PADDLE $s4

        .macro  system (%call)
        li      $v0, %call
        syscall
        .end_macro

        .macro  box (%x, %y, %width, %height, %colour)
        add     $a0, $zero, %x
        add     $a1, $zero, %y
        li      $a2, %width
        li      $a3, %height
        add     $v1, $zero, %colour
        jal     fill
        .end_macro

        .data
# @data int
score:  .word   0
# Two shades for each row of bricks.
shades: .word   0xe04848, 0xb83838, 0xc88028, 0xf0a038, 0x58c058, 0x409840, 0x3870c0, 0x5090f0
result: .asciiz "Bricks: "

        .text
main:   li      $s5, 0
wall:   andi    $t5, $s5, 7             # eight bricks in a row, each 4 by 2
        sll     $t5, $t5, 2
        srl     $t6, $s5, 3
        sll     $t6, $t6, 1
        andi    $t7, $s5, 1
        add     $t7, $t7, $t6
        sll     $t7, $t7, 2
        lw      $t7, shades($t7)
        addi    $t6, $t6, 4
        box     ($t5, $t6, 4, 2, $t7)
        addi    $s5, $s5, 1
        blt     $s5, BRICKS, wall
        li      BALL_X, 13
        li      BALL_Y, 29
        li      STEP_X, 1
        li      STEP_Y, -1
        li      PADDLE, 12

frame:  box     (0, PADDLE_ROW, SIZE, 1, 0)
        box     (PADDLE, PADDLE_ROW, PADDLE_WIDTH, 1, SILVER)
        box     (BALL_X, BALL_Y, 1, 1, WHITE)
        li      $a0, 80
        system  (32)                    # sleep
        box     (BALL_X, BALL_Y, 1, 1, 0)

        lui     $t0, 0xffff
        lw      $t1, 0($t0)
        andi    $t1, $t1, 1
        beqz    $t1, fly
        lw      $t1, 4($t0)
        beq     $t1, 'q', over
        bne     $t1, 'a', right
        beqz    PADDLE, fly
        addi    PADDLE, PADDLE, -2
right:  bne     $t1, 'd', fly
        beq     PADDLE, PADDLE_LIMIT, fly
        addi    PADDLE, PADDLE, 2

fly:    add     $t5, BALL_X, STEP_X
        bltu    $t5, SIZE, climb
        neg     STEP_X, STEP_X
        add     $t5, BALL_X, STEP_X
climb:  add     $t6, BALL_Y, STEP_Y
        bgt     $t6, PADDLE_ROW, over
        bltz    $t6, bounce
        sll     $t0, $t6, 5
        add     $t0, $t0, $t5
        sll     $t0, $t0, 2
        add     $t0, $t0, $gp
        lw      $t0, 0($t0)
        bnez    $t0, hit
        move    BALL_X, $t5
        move    BALL_Y, $t6
        j       frame

hit:    beq     $t6, PADDLE_ROW, bounce
        andi    $t5, $t5, 28
        andi    $t6, $t6, 30
        box     ($t5, $t6, 4, 2, 0)
        lw      $t0, score
        addi    $t0, $t0, 1
        sw      $t0, score
        beq     $t0, BRICKS, over
bounce: neg     STEP_Y, STEP_Y
        j       frame

over:   la      $a0, result
        system  (4)
        lw      $a0, score
        system  (1)
        li      $a0, '\n'
        system  (11)
        system  (10)

# Fills $a2 by $a3 units, from column $a0 of row $a1, with the colour in $v1.
fill:   sll     $t0, $a1, 5
        add     $t0, $t0, $a0
        sll     $t0, $t0, 2
        add     $t0, $t0, $gp
        move    $t1, $a2
unit:   sw      $v1, 0($t0)
        addi    $t0, $t0, 4
        addi    $t1, $t1, -1
        bgtz    $t1, unit
        addi    $a1, $a1, 1
        addi    $a3, $a3, -1
        bgtz    $a3, fill
        jr      $ra
