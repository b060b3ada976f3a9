#include "start.h"

#define WORDS 600
static char words[WORDS][24], line[64];

static __attribute__((noipa)) int length(const char *text) { int n = 0; while (text[n]) n++; return n; }

static __attribute__((noipa)) char *append(char *to, const char *from) { while ((*to = *from++)) to++; return to; }

static __attribute__((noipa)) int compare(const char *a, const char *b)
{
    while (*a && *a == *b) a++, b++;
    return *a - *b;
}

static u32 kernel(void)
{
    u32 sum = 0;
    for (int round = 0; round < ROUNDS / 2 + 1; round++) {
        for (int i = 0; i < WORDS; i++) {
            int n = 8 + (next() >> 28);
            for (int j = 0; j < n; j++) words[i][j] = 'a' + (next() >> 31);
            words[i][n] = 0;
        }
        for (int i = 0; i < WORDS; i++)
            for (int j = 0; j < WORDS; j++) {
                append(append(line, words[i]), words[j]);
                sum = sum * 3 + length(line) + (compare(line, words[j]) < 0);
            }
    }
    return sum;
}
