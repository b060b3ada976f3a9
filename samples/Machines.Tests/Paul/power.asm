comment(`Raises 3 to the power of 4.')
comment(`@machine paul-load-store')
comment(`@class Machines.Tests.Paul.Powers')
define(base_r, r0)
define(exponent_r, r1)
define(product_r, r2)
define(one_r, r3)

load(base_m, base_r)
load(exponent_m, exponent_r)

comment(`Multiplies a number by itself so many times.')
comment(`@routine int Power(int number, int exponent)')
power:  load(one_m, one_r)
        load(one_m, product_r)
again:  sub(exponent_r, one_r, exponent_r)
        bl(done)
        mul(product_r, base_r, product_r)
        ba(again)
done:   store(product_r, result_m)
        load(result_m, r0)

base_m:     3
exponent_m: 4
one_m:      1
result_m:   0
