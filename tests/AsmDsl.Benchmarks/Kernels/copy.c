#include "start.h"

#define WORDS 50000
struct __attribute__((aligned(8))) record { u32 field[4]; };
static u32 from[WORDS], to[WORDS];
static struct record records[1000];

static __attribute__((noipa)) void copy_words(u32 *target, const u32 *source, int count) { while (count--) *target++ = *source++; }

static __attribute__((noipa)) void copy_bytes(char *target, const char *source, int count) { while (count--) *target++ = *source++; }

static u32 kernel(void)
{
    u32 sum = 0;
    for (int i = 0; i < WORDS; i++) from[i] = next();
    for (int round = 0; round < ROUNDS * 80; round++) {
        copy_words(to, from, WORDS);
        copy_bytes((char *)from, (char *)to + 1, WORDS * 2);
        for (int pass = 0; pass < 10; pass++) {
            records[999].field[pass & 3] = to[round % WORDS];
            for (int i = 0; i < 999; i++) records[i] = records[i + 1];
        }
        sum = sum * 31 + to[round % WORDS] + records[990].field[3];
    }
    return sum;
}
