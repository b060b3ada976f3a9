#include "start.h"

#define N 1000
static double heat[N], warmer[N];
static float x[N], y[N];

static u32 kernel(void)
{
    u32 sum = 0;
    for (int i = 0; i < N; i++) heat[i] = x[i] = (int)(next() >> 20);
    for (int round = 0; round < ROUNDS * 150; round++) {
        double energy = 0;
        for (int i = 1; i < N - 1; i++) warmer[i] = heat[i] + 0.1 * (heat[i - 1] - 2 * heat[i] + heat[i + 1]);
        for (int i = 1; i < N - 1; i++) heat[i] = warmer[i], energy += heat[i] / (i + 0.5);
        for (int i = 0; i < N; i++) y[i] = y[i] > 9000 ? x[i] : y[i] * 0.99f + x[i];
        sum = sum * 31 + (int)(energy * 1000) + (int)y[round % N];
    }
    return sum;
}
