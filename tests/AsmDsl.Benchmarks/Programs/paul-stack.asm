comment(`Mixes a counter into a sum, 10000000 times.')
word(count, 10000000)
word(one, 1)
word(factor, 31)
word(sum, 0)
label(again)
push(sum) push(factor) mul
push(count) add
pop(sum)
push(count) push(one) sub
pop(count)
push(count) bge(again)
