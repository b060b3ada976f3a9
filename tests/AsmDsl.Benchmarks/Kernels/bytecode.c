#include "start.h"

enum { PUSH, LOAD, STORE, ADD, SUBTRACT, MULTIPLY, XOR, SHIFT, DUPLICATE, JUMP_IF, STOP };

static const unsigned char program[] = {
    LOAD, 1, PUSH, 33, MULTIPLY, LOAD, 0, ADD, DUPLICATE, PUSH, 7, SHIFT, XOR, STORE, 1,
    LOAD, 0, PUSH, 1, SUBTRACT, DUPLICATE, STORE, 0, JUMP_IF, 0, STOP,
};

static __attribute__((noipa)) void run(const unsigned char *code, u32 *variables)
{
    u32 stack[16], *top = stack;
    for (const unsigned char *pc = code;;)
        switch (*pc++) {
        case PUSH: *++top = *pc++; break;
        case LOAD: *++top = variables[*pc++]; break;
        case STORE: variables[*pc++] = *top--; break;
        case ADD: top--; top[0] += top[1]; break;
        case SUBTRACT: top--; top[0] -= top[1]; break;
        case MULTIPLY: top--; top[0] *= top[1]; break;
        case XOR: top--; top[0] ^= top[1]; break;
        case SHIFT: top--; top[0] >>= top[1]; break;
        case DUPLICATE: top++; top[0] = top[-1]; break;
        case JUMP_IF: pc = *top-- ? code + *pc : pc + 1; break;
        default: return;
        }
}

static u32 kernel(void)
{
    u32 variables[2] = {0, 1};
    for (int round = 0; round < ROUNDS; round++) {
        variables[0] = 150000;
        run(program, variables);
    }
    return variables[1];
}
