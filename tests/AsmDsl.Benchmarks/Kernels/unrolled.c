#include "start.h"

/* One loop of some thousands of instructions. */
#define STEP(i) a += (b ^ c) + table[(i) * 7 & 63]; d ^= a << 7 | a >> 25; table[(i) * 5 & 63] = d; c += d; b ^= c >> 3;
#define FOUR(i) STEP(i) STEP(i + 1) STEP(i + 2) STEP(i + 3)
#define SIXTEEN(i) FOUR(i) FOUR(i + 4) FOUR(i + 8) FOUR(i + 12)
#define SIXTY_FOUR(i) SIXTEEN(i) SIXTEEN(i + 16) SIXTEEN(i + 32) SIXTEEN(i + 48)

static volatile u32 table[64];

static u32 kernel(void)
{
    u32 a = 1, b = 2, c = 3, d = 4;
    for (int i = 0; i < ROUNDS * 30000; i++) {
        SIXTY_FOUR(0) SIXTY_FOUR(1) SIXTY_FOUR(2) SIXTY_FOUR(3)
    }
    return a ^ b ^ c ^ d;
}
