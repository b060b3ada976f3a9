. Pushes 1000 bytes on a stack and adds them up as it pops them, 13000 times; then writes a letter.
stacks	START	0
	LDT	#1000
round	CLEAR	X
push	RMO	X, A
	ADDR	S, A
	STCH	@top
	LDA	top
	ADD	#1
	STA	top
	TIXR	T
	JLT	push
pop	LDA	top
	SUB	#1
	STA	top
	COMP	#stack
	LDCH	@top
	ADDR	A, S
	JGT	pop
	LDA	left
	SUB	#1
	STA	left
	COMP	#0
	JGT	round
	RMO	S, A
	AND	#0x0F
	ADD	#0x41
	WD	#1
halt	J	halt
left	WORD	13000
top	WORD	stack
stack	RESB	1000
