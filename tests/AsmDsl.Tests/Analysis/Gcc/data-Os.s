	.file	"data.c"
	.section	".text"
	.align 4
	.global make
	.type	make, #function
	.proc	010
make:
	ld	[%sp+64], %g1
	add	%o0, %o0, %g2
	st	%o0, [%g1]
	st	%g2, [%g1+4]
	add	%g2, %o0, %g2
	mov	%g1, %o0
	jmp	%o7+12
	 st	%g2, [%g1+8]
	.size	make, .-make
	.align 4
	.global shifted
	.type	shifted, #function
	.proc	010
shifted:
	save	%sp, -96, %sp
	ld	[%fp+64], %g3
	ld	[%i0+8], %g1
	ld	[%i0], %g2
	sub	%g1, %i1, %g1
	add	%g2, %i1, %g2
	st	%g1, [%i0+8]
	st	%g2, [%i0]
	mov	%i0, %o1
	mov	12, %o2
	call	memcpy, 0
	 mov	%g3, %o0
	jmp	%i7+12
	 restore %g0, %o0, %o0
	.size	shifted, .-shifted
	.align 4
	.global remake
	.type	remake, #function
	.proc	010
remake:
	save	%sp, -96, %sp
	ld	[%fp+64], %i5
	add	%i0, 1, %o0
	st	%i5, [%sp+64]
	call	make, 0
	 nop
	unimp	12
	jmp	%i7+12
	 restore %g0, %i5, %o0
	.size	remake, .-remake
	.align 4
	.global pack
	.type	pack, #function
	.proc	04
pack:
	and	%o0, 7, %o0
	sll	%o1, 20, %o1
	sra	%o1, 20, %o1
	add	%o0, %o1, %o0
	jmp	%o7+8
	 add	%o0, 120, %o0
	.size	pack, .-pack
	.align 4
	.global many
	.type	many, #function
	.proc	04
many:
	ld	[%sp+92], %g1
	smul	%o1, %o2, %o2
	smul	%o4, %o5, %o5
	add	%o2, %o0, %o0
	sub	%o0, %o3, %o0
	add	%o0, %o5, %o0
	add	%o0, %g1, %o0
	ld	[%sp+96], %g1
	jmp	%o7+8
	 sub	%o0, %g1, %o0
	.size	many, .-many
	.global __ashrdi3
	.align 4
	.global widen
	.type	widen, #function
	.proc	05
widen:
	save	%sp, -96, %sp
	smul	%i0, %i2, %g2
	sra	%i2, 31, %g1
	mov	%i0, %o0
	smul	%g1, %i1, %g1
	srl	%i0, 31, %i0
	add	%g1, %g2, %g1
	umul	%i2, %i1, %i5
	rd	%y, %i4
	mov	%i2, %o2
	add	%g1, %i4, %i4
	call	__ashrdi3, 0
	 mov	%i1, %o1
	addcc	%i5, %o1, %g3
	addx	%i4, %o0, %g2
	subcc	%g3, %i0, %i1
	subx	%g2, 0, %i0
	jmp	%i7+8
	 restore
	.size	widen, .-widen
	.align 4
	.global mix
	.type	mix, #function
	.proc	017
mix:
	mov	%o0, %g2
	cmp	%o0, %o2
	bgu	.L11
	 mov	%o1, %g3
	bne	.L12
	 srl	%g3, 25, %g4
	cmp	%o1, %o3
	bleu	.L13
	 sll	%g2, 7, %g1
.L11:
	subcc	%g3, %o3, %o1
	jmp	%o7+8
	 subx	%g2, %o2, %o0
.L12:
	sll	%g2, 7, %g1
.L13:
	sll	%g3, 7, %g2
	or	%g4, %g1, %g1
	xor	%g2, %o3, %o1
	jmp	%o7+8
	 xor	%g1, %o2, %o0
	.size	mix, .-mix
	.section	.rodata.cst4,"aM",@progbits,4
	.align 4
.LC0:
	.long	0
	.align 4
.LC1:
	.long	1065353216
	.section	".text"
	.align 4
	.global blend
	.type	blend, #function
	.proc	06
blend:
	add	%sp, -80, %sp
	st	%o0, [%sp+76]
	ld	[%sp+76], %f0
	st	%o1, [%sp+76]
	ld	[%sp+76], %f8
	st	%o2, [%sp+76]
	sethi	%hi(.LC0), %g1
	ld	[%sp+76], %f9
	ld	[%g1+%lo(.LC0)], %f10
	fcmpes	%f9, %f10
	nop
	fbl	.L15
	 sethi	%hi(.LC1), %g1
	ld	[%g1+%lo(.LC1)], %f10
	fcmpes	%f9, %f10
	nop
	fbg,a	.L17
	 fmovs	%f8, %f0
	fsubs	%f8, %f0, %f8
	fmuls	%f8, %f9, %f8
	fadds	%f0, %f8, %f0
.L15:
.L17:
	jmp	%o7+8
	 add	%sp, 80, %sp
	.size	blend, .-blend
	.section	.rodata.cst8,"aM",@progbits,8
	.align 8
.LC4:
	.long	1071644672
	.long	0
	.align 8
.LC5:
	.long	1041313291
	.long	-400107883
	.section	".text"
	.align 4
	.global root
	.type	root, #function
	.proc	07
root:
	sethi	%hi(.LC5), %g2
	add	%sp, -80, %sp
	ldd	[%g2+%lo(.LC5)], %f12
	std	%o0, [%sp+72]
	mov	20, %g1
	ldd	[%sp+72], %f10
	sethi	%hi(.LC4), %g2
	fmovs	%f10, %f0
	fmovs	%f11, %f1
.L19:
	fmuld	%f0, %f0, %f8
	fsubd	%f8, %f10, %f8
	fcmped	%f8, %f12
	nop
	fbule	.L18
	 nop
	fdivd	%f10, %f0, %f8
	addcc	%g1, -1, %g1
	faddd	%f8, %f0, %f0
	ldd	[%g2+%lo(.LC4)], %f8
	bne	.L19
	 fmuld	%f0, %f8, %f0
.L18:
	jmp	%o7+8
	 add	%sp, 80, %sp
	.size	root, .-root
	.align 4
	.global turn
	.type	turn, #function
	.proc	07
turn:
	ldd	[%o0], %f10
	ldd	[%o0+8], %f8
	faddd	%f10, %f10, %f0
	jmp	%o7+8
	 faddd	%f8, %f8, %f2
	.size	turn, .-turn
	.align 4
	.global order
	.type	order, #function
	.proc	04
order:
	add	%sp, -80, %sp
	std	%o0, [%sp+72]
	ldd	[%sp+72], %f10
	std	%o2, [%sp+72]
	ldd	[%sp+72], %f8
	fcmped	%f10, %f8
	nop
	fbl	.L26
	 mov	-1, %o0
	nop
	fbg	.L26
	 mov	1, %o0
	fcmpd	%f10, %f8
	nop
	fbe,a	.L28
	 mov	0, %o0
.L28:
	add	%o0, %o0, %o0
.L26:
	jmp	%o7+8
	 add	%sp, 80, %sp
	.size	order, .-order
	.align 4
	.global fill
	.type	fill, #function
	.proc	020
fill:
.L32:
	add	%o1, -1, %o1
	cmp	%o1, -1
	bne	.L33
	 add	%o0, 1, %o0
	jmp	%o7+8
	 nop
.L33:
	b	.L32
	 stb	%o1, [%o0-1]
	.size	fill, .-fill
	.align 4
	.global large
	.type	large, #function
	.proc	04
large:
	sethi	%hi(-9216), %g1
	or	%g1, 120, %g1
	save	%sp, %g1, %sp
	sethi	%hi(8192), %i5
	sethi	%hi(-9216), %i4
	or	%i5, 808, %o1
	or	%i4, 216, %i4
	add	%fp, %i4, %i3
	call	fill, 0
	 mov	%i3, %o0
	add	%fp, %i0, %i0
	or	%i5, 807, %i5
	ldsb	[%i0+%i4], %i0
	ldsb	[%i3+%i5], %g1
	jmp	%i7+8
	 restore %i0, %g1, %o0
	.size	large, .-large
	.align 4
	.global leaf_frame
	.type	leaf_frame, #function
	.proc	04
leaf_frame:
	add	%sp, -232, %sp
	mov	0, %g2
	mov	0, %g1
.L38:
	sll	%g1, 2, %g3
	add	%g3, 232, %g3
	add	%g3, %sp, %g3
	st	%g2, [%g3-160]
	add	%g1, 1, %g1
	cmp	%g1, 40
	bne	.L38
	 add	%g2, %o0, %g2
	and	%o0, 31, %o0
	sll	%o0, 2, %o0
	add	%o0, 232, %g1
	add	%g1, %sp, %o0
	add	%sp, 232, %sp
	ld	[%o0-160], %o0
	jmp	%o7+8
	 nop
	.size	leaf_frame, .-leaf_frame
	.align 4
	.global dynamic
	.type	dynamic, #function
	.proc	04
dynamic:
	save	%sp, -96, %sp
	add	%i0, 11, %g1
	and	%g1, -8, %g1
	mov	%i0, %o1
	sub	%sp, %g1, %sp
	add	%sp, 96, %i5
	call	fill, 0
	 mov	%i5, %o0
	srl	%i0, 31, %g1
	add	%g1, %i0, %g1
	sra	%g1, 1, %g1
	ldsb	[%i5+%g1], %i0
	jmp	%i7+8
	 restore
	.size	dynamic, .-dynamic
	.align 4
	.global rows
	.type	rows, #function
	.proc	04
rows:
	save	%sp, -96, %sp
	mov	1, %i5
	mov	0, %i4
.L42:
	cmp	%i5, %i0
	bl	.L43
	 add	%i5, 7, %g1
	mov	%i4, %i0
	jmp	%i7+8
	 restore
.L43:
	and	%g1, -8, %g1
	mov	%sp, %i3
	mov	%i5, %o1
	sub	%sp, %g1, %sp
	call	fill, 0
	 add	%sp, 92, %o0
	ldsb	[%sp+92], %g1
	add	%i5, 1, %i5
	add	%i4, %g1, %i4
	b	.L42
	 mov	%i3, %sp
	.size	rows, .-rows
	.section	.rodata.cst8
	.align 8
.LC8:
	.long	0
	.long	0
	.section	".text"
	.align 4
	.global mean
	.type	mean, #function
	.proc	07
mean:
	save	%sp, -120, %sp
	add	%fp, 72, %g1
	st	%i5, [%fp+88]
	st	%g1, [%fp-12]
	st	%i1, [%fp+72]
	sethi	%hi(.LC8), %g1
	st	%i2, [%fp+76]
	st	%i3, [%fp+80]
	st	%i4, [%fp+84]
	mov	0, %i5
	ldd	[%g1+%lo(.LC8)], %f10
.L45:
	cmp	%i5, %i0
	bl,a	.L48
	 andcc	%i5, 1, %g0
	st	%i0, [%fp-24]
	ld	[%fp-24], %f8
	fitod	%f8, %f0
	fdivd	%f10, %f0, %f0
	jmp	%i7+8
	 restore
.L48:
	be	.L46
	 ld	[%fp-12], %i4
	ld	[%i4], %f8
	add	%i4, 4, %g1
	fitod	%f8, %f8
.L47:
	st	%g1, [%fp-12]
	faddd	%f10, %f8, %f10
	b	.L45
	 add	%i5, 1, %i5
.L46:
	std	%f10, [%fp-24]
	mov	8, %o2
	mov	%i4, %o1
	call	memcpy, 0
	 add	%fp, -8, %o0
	ldd	[%fp-8], %f8
	add	%i4, 8, %g1
	b	.L47
	 ldd	[%fp-24], %f10
	.size	mean, .-mean
	.align 4
	.global list
	.type	list, #function
	.proc	05
list:
	save	%sp, -96, %sp
	mov	0, %i5
.L50:
	add	%i0, -1, %i0
	cmp	%i0, -1
	bne	.L51
	 mov	0, %i1
	mov	0, %i0
	cmp	%i5, 0
.L54:
	bne,a	.L53
	 ldd	[%i5+8], %g2
	jmp	%i7+8
	 restore
.L51:
	call	malloc, 0
	 mov	16, %o0
	mov	16, %o2
	mov	%o0, %i4
	call	memset, 0
	 mov	%i0, %o1
	st	%i5, [%i4]
	b	.L50
	 mov	%i4, %i5
.L53:
	addcc	%i1, %g3, %i1
	ld	[%i5], %i4
	mov	%i5, %o0
	addx	%i0, %g2, %i0
	call	free, 0
	 mov	%i4, %i5
	b	.L54
	 cmp	%i5, 0
	.size	list, .-list
	.align 4
	.global sort
	.type	sort, #function
	.proc	020
sort:
	save	%sp, -96, %sp
.L63:
	cmp	%i1, 1
	ble	.L69
	 nop
	and	%i1, -2, %g1
	add	%i1, -1, %o1
	mov	0, %i5
	ldsh	[%i0+%g1], %g3
.L57:
	cmp	%i5, %o1
	ble	.L67
	 add	%i5, %i5, %g2
	mov	%i0, %o0
.L68:
	call	sort, 0
	 add	%o1, 1, %o1
	add	%i5, %i5, %g1
	sub	%i1, %i5, %i1
	b	.L63
	 add	%i0, %g1, %i0
.L58:
	add	%i5, 1, %i5
	add	%i5, %i5, %g2
.L67:
	ldsh	[%i0+%g2], %g1
	cmp	%g3, %g1
	bg	.L58
	 lduh	[%i0+%g2], %g4
.L59:
	add	%o1, %o1, %g1
	ldsh	[%i0+%g1], %i3
	cmp	%g3, %i3
	bl	.L60
	 lduh	[%i0+%g1], %i4
	cmp	%i5, %o1
	bg	.L68
	 mov	%i0, %o0
	sth	%i4, [%i0+%g2]
	add	%i5, 1, %i5
	add	%o1, -1, %o1
	b	.L57
	 sth	%g4, [%i0+%g1]
.L60:
	b	.L59
	 add	%o1, -1, %o1
.L69:
	jmp	%i7+8
	 restore
	.size	sort, .-sort
	.section	.rodata.str1.8,"aMS",@progbits,1
	.align 8
.LC10:
	.asciz	"%d %d %d %d %d\n"
	.align 8
.LC11:
	.asciz	"%d %d %d %d\n"
	.align 8
.LC12:
	.asciz	"%d %d %d\n"
	.align 8
.LC20:
	.asciz	"%f %f %f %d %f\n"
	.section	.rodata.cst4
	.align 4
.LC13:
	.long	1048576000
	.align 4
.LC14:
	.long	1073741824
	.align 4
.LC15:
	.long	1065353216
	.section	.rodata.cst8
	.align 8
.LC16:
	.long	1073741824
	.long	0
	.align 8
.LC17:
	.long	1074003968
	.long	0
	.align 8
.LC18:
	.long	1073217536
	.long	0
	.section	.text.startup,"ax",@progbits
	.align 4
	.global main
	.type	main, #function
	.proc	04
main:
	save	%sp, -208, %sp
	mov	5, %g1
	sth	%g1, [%fp-12]
	mov	-2, %g1
	sth	%g1, [%fp-10]
	mov	9, %g1
	sth	%g1, [%fp-8]
	mov	7, %g1
	sth	%g1, [%fp-4]
	add	%fp, -24, %g1
	sth	%i0, [%fp-2]
	st	%g1, [%sp+64]
	mov	%i0, %o0
	sth	%g0, [%fp-6]
	call	remake, 0
	 nop
	unimp	12
	ld	[%fp-16], %g1
	ldd	[%fp-24], %g2
	st	%g1, [%fp-48]
	add	%fp, -36, %g1
	std	%g2, [%fp-56]
	st	%g1, [%sp+64]
	add	%fp, -56, %o0
	mov	2, %o1
	call	shifted, 0
	 nop
	unimp	12
	add	%fp, -12, %o0
	call	sort, 0
	 mov	6, %o1
	ld	[%fp-28], %g1
	ld	[%fp-36], %i5
	mov	-5, %o1
	add	%i5, %g1, %i5
	call	pack, 0
	 mov	%i0, %o0
	mov	7, %g1
	mov	%o0, %i4
	st	%g1, [%sp+92]
	st	%i0, [%sp+96]
	mov	6, %o5
	mov	5, %o4
	mov	4, %o3
	mov	3, %o2
	mov	2, %o1
	call	many, 0
	 mov	1, %o0
	cmp	%g0, %i1
	mov	%o0, %o3
	addx	%g0, 0, %o5
	ldsh	[%fp-10], %o4
	mov	%i4, %o2
	mov	%i5, %o1
	sethi	%hi(.LC10), %o0
	call	printf, 0
	 or	%o0, %lo(.LC10), %o0
	call	large, 0
	 mov	%i0, %o0
	mov	%o0, %i5
	call	leaf_frame, 0
	 mov	%i0, %o0
	mov	%o0, %i4
	call	dynamic, 0
	 add	%i0, 9, %o0
	mov	%o0, %i3
	call	rows, 0
	 mov	5, %o0
	mov	%i3, %o3
	mov	%o0, %o4
	mov	%i4, %o2
	mov	%i5, %o1
	sethi	%hi(.LC11), %o0
	call	printf, 0
	 or	%o0, %lo(.LC11), %o0
	mov	%i0, %o2
	mov	28, %o0
	sethi	%hi(-1097263104), %o1
	call	widen, 0
	 or	%o1, 532, %o1
	mov	0, %o2
	mov	%o1, %i5
	mov	77, %o3
	sra	%i0, 31, %o0
	call	mix, 0
	 mov	%i0, %o1
	mov	3, %o0
	call	list, 0
	 mov	%o1, %i4
	mov	%i4, %o2
	mov	%o1, %o3
	sethi	%hi(.LC12), %o0
	mov	%i5, %o1
	call	printf, 0
	 or	%o0, %lo(.LC12), %o0
	sethi	%hi(.LC13), %g1
	ld	[%g1+%lo(.LC13)], %o2
	sethi	%hi(.LC14), %g1
	ld	[%g1+%lo(.LC14)], %o1
	sethi	%hi(.LC15), %g1
	call	blend, 0
	 ld	[%g1+%lo(.LC15)], %o0
	sethi	%hi(.LC16), %g1
	fstod	%f0, %f8
	ldd	[%g1+%lo(.LC16)], %o0
	call	root, 0
	 std	%f8, [%fp-88]
	sethi	%hi(.LC18), %g1
	ldd	[%g1+%lo(.LC18)], %i4
	sethi	%hi(.LC17), %g1
	ldd	[%fp-88], %i2
	ldd	[%g1+%lo(.LC17)], %o4
	std	%f0, [%fp-88]
	mov	%i4, %o1
	ldd	[%fp-88], %l0
	mov	%i5, %o2
	mov	2, %o3
	call	mean, 0
	 mov	3, %o0
	st	%i0, [%fp-96]
	ld	[%fp-96], %f8
	fitod	%f8, %f8
	mov	%i4, %o2
	std	%f8, [%fp-96]
	mov	%i5, %o3
	ldd	[%fp-96], %o0
	call	order, 0
	 std	%f0, [%fp-88]
	ldd	[%fp-96], %f8
	mov	%o0, %i5
	std	%f8, [%fp-72]
	add	%fp, -72, %o0
	st	%g0, [%fp-64]
	call	turn, 0
	 st	%g0, [%fp-60]
	std	%f0, [%fp-80]
	ld	[%fp-80], %g1
	st	%g1, [%sp+100]
	ld	[%fp-76], %g1
	ldd	[%fp-88], %f8
	st	%g1, [%sp+104]
	std	%f8, [%fp-80]
	ld	[%fp-76], %g1
	st	%i5, [%sp+96]
	st	%g1, [%sp+92]
	ld	[%fp-88], %o5
	mov	%l0, %o3
	mov	%l1, %o4
	mov	%i2, %o1
	mov	%i3, %o2
	sethi	%hi(.LC20), %o0
	mov	0, %i0
	call	printf, 0
	 or	%o0, %lo(.LC20), %o0
	jmp	%i7+8
	 restore
	.size	main, .-main
	.ident	"GCC: (Debian 12.2.0-13) 12.2.0"
	.section	.note.GNU-stack,"",@progbits
