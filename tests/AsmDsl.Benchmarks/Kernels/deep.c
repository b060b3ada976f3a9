#include "start.h"

/* Recursion far deeper than SPARC's register windows, so that nearly every call spills one. */
static __attribute__((noipa)) u32 descend(u32 depth, u32 value)
{
    return depth ? descend(depth - 1, value * 5 + 1) * 3 ^ value : value;
}

static u32 kernel(void)
{
    u32 sum = 0;
    for (int round = 0; round < ROUNDS * 20; round++) sum += descend(1000, round);
    return sum;
}
