#include "start.h"

#define SLOTS 65536
static u32 keys[SLOTS], counts[SLOTS];

static u32 *count_of(u32 key)
{
    u32 slot = key * 2654435761u >> 16;
    while (keys[slot] && keys[slot] != key) slot = (slot + 1) % SLOTS;
    keys[slot] = key;
    return &counts[slot];
}

static u32 kernel(void)
{
    u32 sum = 0;
    for (int round = 0; round < ROUNDS * 4; round++) {
        for (int i = 0; i < SLOTS; i++) keys[i] = counts[i] = 0;
        for (int i = 0; i < 500000; i++) sum += ++*count_of((next() >> 8) % 45000 * 977 + 1);
    }
    return sum;
}
