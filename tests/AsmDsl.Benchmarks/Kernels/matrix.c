#include "start.h"

#define N 200
static u32 a[N][N], b[N][N], product[N][N];

static u32 kernel(void)
{
    u32 sum = 0;
    for (int round = 0; round < ROUNDS * 2; round++) {
        for (int i = 0; i < N; i++)
            for (int j = 0; j < N; j++) a[i][j] = next() >> 20, b[i][j] = next() >> 20;
        for (int i = 0; i < N; i++)
            for (int j = 0; j < N; j++) {
                u32 dot = 0;
                for (int k = 0; k < N; k++) dot += a[i][k] * b[k][j];
                product[i][j] = dot;
            }
        sum = sum * 31 + product[round % N][7];
    }
    return sum;
}
