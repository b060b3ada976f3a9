	.file	"control.c"
	.section	".text"
	.align 4
	.type	twice, #function
	.proc	04
twice:
	sethi	%hi(calls), %g2
	sll	%o0, 1, %o0
	ld	[%g2+%lo(calls)], %g1
	add	%g1, 1, %g1
	jmp	%o7+8
	 st	%g1, [%g2+%lo(calls)]
	.size	twice, .-twice
	.align 4
	.type	square, #function
	.proc	04
square:
	jmp	%o7+8
	 smul	%o0, %o0, %o0
	.size	square, .-square
	.section	.rodata.str1.8,"aMS",@progbits,1
	.align 8
.LC0:
	.asciz	"failed: %d\n"
	.section	".text"
	.align 4
	.global fail
	.type	fail, #function
	.proc	020
fail:
	save	%sp, -96, %sp
	sethi	%hi(.LC0), %o0
	mov	%i0, %o1
	call	printf, 0
	 or	%o0, %lo(.LC0), %o0
	call	exit, 0
	 mov	%i0, %o0
	nop
	.size	fail, .-fail
	.align 4
	.global is_odd
	.type	is_odd, #function
	.proc	04
is_odd:
	cmp	%o0, 0
	bne,a	.L7
	 add	%o0, -1, %o0
	jmp	%o7+8
	 nop
.L7:
	or	%o7, %g0, %g1
	call	is_even, 0
	 or	%g1, %g0, %o7
	.size	is_odd, .-is_odd
	.align 4
	.global is_even
	.type	is_even, #function
	.proc	04
is_even:
	cmp	%o0, 0
	bne,a	.L10
	 add	%o0, -1, %o0
	jmp	%o7+8
	 mov	1, %o0
.L10:
	or	%o7, %g0, %g1
	call	is_odd, 0
	 or	%g1, %g0, %o7
	.size	is_even, .-is_even
	.align 4
	.global apply
	.type	apply, #function
	.proc	04
apply:
	save	%sp, -96, %sp
	call	%i0, 0
	 add	%i1, 1, %o0
	jmp	%i7+8
	 restore %g0, %o0, %o0
	.size	apply, .-apply
	.align 4
	.global ackermann
	.type	ackermann, #function
	.proc	04
ackermann:
	save	%sp, -96, %sp
	cmp	%i0, 0
	be	.L13
	 mov	%i0, %o0
.L23:
	cmp	%i1, 0
	bne	.L22
	 add	%i0, -1, %i0
	mov	1, %i1
.L15:
	cmp	%i0, 0
	bne	.L23
	 mov	%i0, %o0
.L13:
	jmp	%i7+8
	 restore %i1, 1, %o0
.L22:
	call	ackermann, 0
	 add	%i1, -1, %o1
	b	.L15
	 mov	%o0, %i1
	.size	ackermann, .-ackermann
	.align 4
	.global hanoi
	.type	hanoi, #function
	.proc	020
hanoi:
	save	%sp, -96, %sp
	cmp	%i0, 0
	be	.L31
	 add	%i0, -1, %i0
	mov	%i3, %o2
	mov	%i1, %o1
	mov	%i2, %o3
	call	hanoi, 0
	 mov	%i0, %o0
	sethi	%hi(calls), %i5
	smul	%i2, %i1, %g1
	or	%i5, %lo(calls), %i5
	ld	[%i5], %g2
	add	%g1, %g2, %g1
	st	%g1, [%i5]
	cmp	%i0, 0
	mov	%i3, %g1
	be	.L31
	 mov	%i1, %i3
.L27:
	mov	%g1, %i1
	add	%i0, -1, %i0
	mov	%i3, %o2
	mov	%i1, %o1
	mov	%i2, %o3
	call	hanoi, 0
	 mov	%i0, %o0
	ld	[%i5], %g2
	smul	%i2, %i1, %g1
	add	%g1, %g2, %g1
	st	%g1, [%i5]
	cmp	%i0, 0
	mov	%i3, %g1
	bne	.L27
	 mov	%i1, %i3
.L31:
	jmp	%i7+8
	 restore
	.size	hanoi, .-hanoi
	.align 4
	.global forward
	.type	forward, #function
	.proc	04
forward:
	mov	%o1, %g1
	mov	%o0, %o1
	mov	%g1, %o0
	or	%o7, %g0, %g1
	call	ackermann, 0
	 or	%g1, %g0, %o7
	.size	forward, .-forward
	.align 4
	.global evaluate
	.type	evaluate, #function
	.proc	04
evaluate:
	save	%sp, -96, %sp
	cmp	%i0, 8
	bgu	.L34
	 sll	%i0, 2, %g1
	sethi	%hi(.L36), %g2
	or	%g2, %lo(.L36), %g2
	ld	[%g2+%g1], %g1
	jmp	%g1
	 nop
	.section	".rodata"
	.section	".text"
.L41:
	add	%i1, 1, %i1
.L40:
	call	twice, 0
	 mov	%i1, %o0
	add	%o0, %i2, %i0
	xor	%i0, %i2, %i0
	jmp	%i7+8
	 restore
.L39:
	cmp	%i2, 0
	be	.L46
	 nop
	sra	%i1, 31, %g1
	wr	%g1, 0, %y
	nop
	nop
	nop
	sdiv	%i1, %i2, %i0
	xor	%i0, %i2, %i0
	jmp	%i7+8
	 restore
.L38:
	call	square, 0
	 restore %g0, %i1, %o0
.L37:
	or	%i2, 1, %g2
	sra	%i1, 31, %g3
	wr	%g3, 0, %y
	nop
	nop
	nop
	sdiv	%i1, %g2, %g1
	smul	%g1, %g2, %g1
	sub	%i1, %g1, %i0
	xor	%i0, %i2, %i0
	jmp	%i7+8
	 restore
.L35:
	wr	%g0, 0, %y
	nop
	nop
	nop
	udiv	%i1, 10, %i0
	xor	%i0, %i2, %i0
	jmp	%i7+8
	 restore
.L43:
	add	%i1, %i2, %i0
	xor	%i0, %i2, %i0
	jmp	%i7+8
	 restore
.L42:
	sub	%i1, %i2, %i0
	xor	%i0, %i2, %i0
	jmp	%i7+8
	 restore
.L34:
	call	fail, 0
	 mov	%i0, %o0
.L46:
	call	fail, 0
	 mov	4, %o0
	nop
	.align 4
	.subsection	-1
	.align 4
.L36:
	.word	.L43
	.word	.L42
	.word	.L41
	.word	.L40
	.word	.L39
	.word	.L38
	.word	.L37
	.word	.L34
	.word	.L35
	.previous
	.size	evaluate, .-evaluate
	.align 4
	.global classify
	.type	classify, #function
	.proc	04
classify:
	add	%o0, -97, %o0
	cmp	%o0, 6
	bgu	.L48
	 sethi	%hi(.L50), %g1
	sll	%o0, 2, %o0
	or	%g1, %lo(.L50), %g1
	ld	[%g1+%o0], %g1
	jmp	%g1
	 nop
	.section	".rodata"
	.section	".text"
.L56:
	jmp	%o7+8
	 mov	291, %o0
.L54:
	sethi	%hi(calls), %g1
	ld	[%g1+%lo(calls)], %o0
	jmp	%o7+8
	 add	%o0, 98, %o0
.L53:
	sethi	%hi(calls), %g1
	mov	9, %o0
	jmp	%o7+8
	 st	%g0, [%g1+%lo(calls)]
.L52:
	sethi	%hi(calls), %g1
	ld	[%g1+%lo(calls)], %o0
	jmp	%o7+8
	 sll	%o0, 2, %o0
.L51:
	sethi	%hi(calls), %g1
	ld	[%g1+%lo(calls)], %o0
	jmp	%o7+8
	 add	%o0, -101, %o0
.L49:
	sethi	%hi(calls), %g1
	ld	[%g1+%lo(calls)], %o0
	jmp	%o7+8
	 sub	%g0, %o0, %o0
.L48:
	jmp	%o7+8
	 mov	0, %o0
	.align 4
	.subsection	-1
	.align 4
.L50:
	.word	.L56
	.word	.L54
	.word	.L53
	.word	.L52
	.word	.L51
	.word	.L48
	.word	.L49
	.previous
	.size	classify, .-classify
	.align 4
	.global threaded
	.type	threaded, #function
	.proc	04
threaded:
	save	%sp, -96, %sp
	sethi	%hi(steps.1), %i4
	ldub	[%i0], %g1
	or	%i4, %lo(steps.1), %i4
	sll	%g1, 2, %g1
	add	%i0, 1, %i5
	ld	[%i4+%g1], %g1
	jmp	%g1
	 mov	1, %i0
.L63:
	jmp	%i7+8
	 restore
.L62:
	sra	%i0, 31, %g2
	wr	%g2, 0, %y
	nop
	nop
	nop
	sdiv	%i0, 10, %g1
	sll	%g1, 2, %o0
	add	%o0, %g1, %o0
	add	%o0, %o0, %o0
	sub	%i0, %o0, %o0
	call	putchar, 0
	 add	%o0, 48, %o0
	add	%i5, 1, %i5
	ldub	[%i5-1], %g1
	sll	%g1, 2, %g1
	ld	[%i4+%g1], %g1
	jmp	%g1
	 nop
.L60:
	ldub	[%i5], %g1
	add	%i0, %i0, %i0
	sll	%g1, 2, %g1
	ld	[%i4+%g1], %g1
	jmp	%g1
	 add	%i5, 1, %i5
.L59:
	ldub	[%i5], %g2
	ldub	[%i5+1], %g1
	add	%i0, %g2, %i0
	sll	%g1, 2, %g1
	ld	[%i4+%g1], %g1
	jmp	%g1
	 add	%i5, 2, %i5
	.size	threaded, .-threaded
	.align 4
	.global correlated
	.type	correlated, #function
	.proc	04
correlated:
	save	%sp, -96, %sp
	cmp	%i0, 0
	be	.L69
	 sll	%i1, 3, %g2
	cmp	%i1, 0
	sub	%g2, %i1, %g2
	ble	.L68
	 mov	%g2, %i5
	mov	0, %g1
.L81:
	mov	0, %g2
.L79:
	smul	%g1, %g1, %g3
	add	%g1, 1, %g1
	cmp	%i1, %g1
	bg,a	.L79
	 add	%g2, %g3, %g2
	cmp	%i0, 0
	bne,a	.L80
	 add	%g2, %i5, %g2
.L68:
	jmp	%i7+8
	 restore %g0, %g2, %o0
.L80:
	jmp	%i7+8
	 restore %g0, %g2, %o0
.L69:
	call	putchar, 0
	 mov	46, %o0
	cmp	%i1, 0
	bg	.L81
	 mov	0, %g1
	b	.L68
	 mov	0, %g2
	.size	correlated, .-correlated
	.align 4
	.global across_calls
	.type	across_calls, #function
	.proc	04
across_calls:
	save	%sp, -96, %sp
	call	square, 0
	 mov	%i0, %o0
	mov	%o0, %i5
	call	square, 0
	 mov	%i1, %o0
	mov	%o0, %i4
	call	twice, 0
	 mov	%i5, %o0
	add	%i5, %i4, %i5
	mov	%i2, %o0
	call	square, 0
	 smul	%i0, %i1, %i0
	add	%i5, %o0, %i5
	jmp	%i7+8
	 restore %i5, %i0, %o0
	.size	across_calls, .-across_calls
	.section	.rodata.str1.8
	.align 8
.LC1:
	.asciz	"%d %d\n"
	.section	.text.startup,"ax",@progbits
	.align 4
	.global main
	.type	main, #function
	.proc	04
main:
	save	%sp, -96, %sp
	mov	0, %i4
	mov	0, %i3
.L84:
	mov	3, %o2
	mov	20, %o1
	call	evaluate, 0
	 mov	%i4, %o0
	mov	%o0, %i5
	call	classify, 0
	 add	%i4, 97, %o0
	add	%i4, 1, %i4
	add	%i5, %o0, %i5
	cmp	%i4, 7
	bne	.L84
	 add	%i3, %i5, %i3
	mov	3, %o3
	mov	2, %o2
	mov	1, %o1
	call	hanoi, 0
	 mov	4, %o0
	call	is_even, 0
	 mov	10, %o0
	mov	3, %o1
	mov	%o0, %i5
	sethi	%hi(twice), %o0
	call	apply, 0
	 or	%o0, %lo(twice), %o0
	mov	4, %o1
	add	%i5, %o0, %i5
	sethi	%hi(square), %o0
	call	apply, 0
	 or	%o0, %lo(square), %o0
	mov	2, %o1
	add	%i5, %o0, %i5
	call	forward, 0
	 mov	2, %o0
	add	%i5, %o0, %i5
	sethi	%hi(program.0), %o0
	call	threaded, 0
	 or	%o0, %lo(program.0), %o0
	mov	5, %o1
	add	%i5, %o0, %i5
	call	correlated, 0
	 and	%i3, 1, %o0
	mov	3, %o2
	add	%i5, %o0, %i5
	mov	2, %o1
	call	across_calls, 0
	 mov	1, %o0
	sethi	%hi(calls), %g1
	add	%i5, %o0, %i5
	ld	[%g1+%lo(calls)], %o2
	add	%i5, %i3, %i5
	sethi	%hi(.LC1), %o0
	mov	%i5, %o1
	call	printf, 0
	 or	%o0, %lo(.LC1), %o0
	cmp	%i5, 0
	bl	.L87
	 mov	0, %i0
	jmp	%i7+8
	 restore
.L87:
	call	fail, 0
	 mov	1, %o0
	nop
	.size	main, .-main
	.section	".rodata"
	.align 8
	.type	program.0, #object
	.size	program.0, 5
program.0:
	.asciz	""
	.ascii	"\005\001\002\003"
	.align 4
	.type	steps.1, #object
	.size	steps.1, 16
steps.1:
	.long	.L59
	.long	.L60
	.long	.L62
	.long	.L63
	.local	calls
	.common	calls,4,4
	.ident	"GCC: (Debian 12.2.0-13) 12.2.0"
	.section	.note.GNU-stack,"",@progbits
