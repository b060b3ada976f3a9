/* Switch tables, tail calls, computed gotos, function pointers and routines that never return. */
int printf(const char *, ...);
int putchar(int);
void exit(int) __attribute__((noreturn));
#define APART __attribute__((noinline))

static int calls;

APART __attribute__((noreturn)) void fail(int code) { printf("failed: %d\n", code); exit(code); }
APART static int twice(int n) { calls++; return 2 * n; }
APART static int square(int n) { return n * n; }
APART int is_odd(unsigned n);
APART int is_even(unsigned n) { return n == 0 ? 1 : is_odd(n - 1); }
APART int is_odd(unsigned n) { return n == 0 ? 0 : is_even(n - 1); }
APART int apply(int (*f)(int), int n) { return f(n + 1); }
APART int ackermann(int m, int n) { return m == 0 ? n + 1 : n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1)); }
APART void hanoi(int n, int from, int to, int spare) { if (n) { hanoi(n - 1, from, spare, to); calls += from * to; hanoi(n - 1, spare, to, from); } }
APART int forward(int a, int b) { return ackermann(b, a); }

APART int evaluate(int op, int a, int b)
{
    int result;
    switch (op) {
    case 0: result = a + b; break;
    case 1: result = a - b; break;
    case 2: a++; /* falls through */
    case 3: result = twice(a) + b; break;
    case 4: if (!b) fail(4); result = a / b; break;
    case 5: return square(a);
    case 6: result = a % (b | 1); break;
    case 8: result = (unsigned)a / 10u; break;
    default: fail(op);
    }
    return result ^ b;
}

APART int classify(int c)
{
    switch (c) {
    case 'a': return c * 3;
    case 'b': return c + calls;
    case 'c': calls = 0; return 9;
    case 'd': return calls << 2;
    case 'e': return calls - c;
    case 'g': return -calls;
    }
    return 0;
}

APART int threaded(const unsigned char *code)
{
    static void *const steps[] = { &&add, &&shift, &&show, &&stop };
    int value = 1;
    goto *steps[*code++];
add: value += *code++; goto *steps[*code++];
shift: value <<= 1; goto *steps[*code++];
show: putchar('0' + value % 10); goto *steps[*code++];
stop: return value;
}

APART int correlated(int flag, int n)
{
    int kept, previous, sum = 0;
    if (flag) kept = n * 7; else putchar('.');
    for (int i = 0; i < n; i++) { if (i) sum += previous; previous = i * i; }
    return flag ? kept + sum : sum;
}

APART int across_calls(int a, int b, int c) { int x = square(a), y = square(b); twice(x); square(y); return x + y + square(c) + a * b; }

int main(void)
{
    static const unsigned char program[] = { 0, 5, 1, 2, 3 };
    int total = 0;
    for (int op = 0; op < 7; op++) total += evaluate(op, 20, 3) + classify('a' + op);
    hanoi(4, 1, 2, 3);
    total += is_even(10) + apply(twice, 3) + apply(square, 4) + forward(2, 2) + threaded(program) + correlated(total & 1, 5) + across_calls(1, 2, 3);
    printf("%d %d\n", total, calls);
    if (total < 0) fail(1);
    return 0;
}
