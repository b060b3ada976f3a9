/* Structures by value, variable arguments, alloca, large frames, bit fields, 64-bit integers and floating point. */
int printf(const char *, ...);
void *malloc(unsigned);
void *memset(void *, int, unsigned);
void free(void *);
#define APART __attribute__((noinline))

struct point { int x, y, z; };
struct flags { unsigned ready : 1, kind : 3; signed level : 12; char tag; };
struct node { struct node *next; long long weight; };

APART struct point make(int n) { struct point p = { n, n * 2, n * 3 }; return p; }
APART struct point shifted(struct point p, int by) { p.x += by; p.z -= by; return p; }
APART struct point remake(int n) { return make(n + 1); }
APART int pack(int kind, int level) { struct flags f; f.ready = 1; f.kind = kind; f.level = level; f.tag = 'x'; return f.kind + f.level * f.ready + f.tag; }
APART int many(int a, int b, int c, int d, int e, int f, int g, int h) { return a + b * c - d + e * f + g - h; }
APART long long widen(long long a, int b) { return a * b + (a >> b) - (a < 0); }
APART unsigned long long mix(unsigned long long a, unsigned long long b) { return a > b ? a - b : (a << 7) ^ b; }
APART float blend(float a, float b, float t) { return t < 0 ? a : t > 1 ? b : a + (b - a) * t; }
APART double root(double x) { double r = x; for (int i = 0; i < 20 && r * r - x > 1e-9; i++) r = (r + x / r) / 2; return r; }
APART _Complex double turn(_Complex double z) { return z + z; }
APART int order(double a, double b) { return a < b ? -1 : a > b ? 1 : a == b ? 0 : 2; }
APART void fill(char *to, int n) { while (n--) *to++ = n; }
APART int large(int n) { char buffer[9000]; fill(buffer, sizeof buffer); return buffer[n] + buffer[8999]; }
APART int leaf_frame(int n) { volatile int cells[40]; for (int i = 0; i < 40; i++) cells[i] = i * n; return cells[n & 31]; }
APART int dynamic(int n) { char *p = __builtin_alloca(n); fill(p, n); return p[n / 2]; }
APART int rows(int n) { int sum = 0; for (int i = 1; i < n; i++) { char row[i]; fill(row, i); sum += row[0]; } return sum; }

APART double mean(int count, ...)
{
    __builtin_va_list values;
    double sum = 0;
    __builtin_va_start(values, count);
    for (int i = 0; i < count; i++) sum += i & 1 ? __builtin_va_arg(values, int) : __builtin_va_arg(values, double);
    __builtin_va_end(values);
    return sum / count;
}

APART long long list(int n)
{
    struct node *head = 0;
    long long sum = 0;
    while (n--) { struct node *added = malloc(sizeof *added); memset(added, n, sizeof *added); added->next = head; head = added; }
    for (struct node *next; head; head = next) { next = head->next; sum += head->weight; free(head); }
    return sum;
}

APART void sort(short *values, int count)
{
    if (count < 2) return;
    int pivot = values[count / 2], low = 0, high = count - 1;
    while (low <= high) {
        while (values[low] < pivot) low++;
        while (values[high] > pivot) high--;
        if (low <= high) { short held = values[low]; values[low++] = values[high]; values[high--] = held; }
    }
    sort(values, high + 1);
    sort(values + low, count - low);
}

int main(int count, char **words)
{
    short values[] = { 5, -2, 9, 0, 7, count };
    struct point p = shifted(remake(count), 2);
    sort(values, 6);
    printf("%d %d %d %d %d\n", p.x + p.z, pack(count, -5), many(1, 2, 3, 4, 5, 6, 7, count), values[1], words != 0);
    printf("%d %d %d %d\n", large(count), leaf_frame(count), dynamic(count + 9), rows(5));
    printf("%d %d %d\n", (int)widen(123456789012LL, count), (int)mix(count, 77), (int)list(3));
    printf("%f %f %f %d %f\n", blend(1, 2, 0.25f), root(2), mean(3, 1.5, 2, 2.5), order(count, 1.5), __real__ turn(count));
    return 0;
}
