#include "start.h"

/* Recursion far deeper than SPARC's register windows, so that nearly every call spills one. */
static __attribute__((noipa)) u32 descend(u32 depth, u32 value)
{
    return depth ? descend(depth - 1, value * 5 + 1) * 3 ^ value : value;
}

/* A spill takes qemu some fifty times as long as a call. */
#ifdef __sparc__
#define DESCENTS 20
#else
#define DESCENTS 1000
#endif

static u32 kernel(void)
{
    u32 sum = 0;
    for (int round = 0; round < ROUNDS * DESCENTS; round++) sum += descend(1000, round);
    return sum;
}
