using System.Text;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

/// <summary>A C program must print the same when gcc compiles it for SPARC as when it is compiled for the host, with glibc.</summary>
public class GccTests
{
    internal const string Input = "17 2.5e1 word\nsecond line\n";

    internal const string Program = """
        typedef unsigned long long u64;
        typedef __SIZE_TYPE__ size;
        extern void *stdin, *stdout;
        int printf(const char *, ...), scanf(const char *, ...), sscanf(const char *, const char *, ...), snprintf(char *, size, const char *, ...), fprintf(void *, const char *, ...);
        int rand(void), fclose(void *), getc(void *), memcmp(const void *, const void *, size), fseek(void *, long, int), strcasecmp(const char *, const char *);
        void *malloc(size), *calloc(size, size), *realloc(void *, size), *fopen(const char *, const char *), *memmove(void *, const void *, size), free(void *), srand(unsigned);
        char *fgets(char *, int, void *), *strtok(char *, const char *), *strstr(const char *, const char *), *strrchr(const char *, int), *strdup(const char *);
        char *strcat(char *, const char *), *strncpy(char *, const char *, size);
        double strtod(const char *, char **), sqrt(double);
        long strtol(const char *, char **, int);
        void qsort(void *, size, size, int (*)(const void *, const void *));
        const unsigned short **__ctype_b_loc(void);
        const int **__ctype_toupper_loc(void);
        float sqrtf(float);

        static int order(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }
        struct point { double x; short y[9]; };
        int counter, table[40] = { 3, 1, 4 };
        static const char *names[] = { "zero", "one", "two" };
        __attribute__((noinline)) struct point moved(struct point p, float by) { p.x += by; p.y[8]++; return p; }
        static int depth(int n) { return n ? depth(n - 1) * 3 % 1001 + depth(n / 50) : 1; }
        int total(int n, ...) { __builtin_va_list v; int sum = 0; __builtin_va_start(v, n); while (n--) sum += __builtin_va_arg(v, int); return sum; }
        int choose(int n) {
            switch (n) { case 0: return counter++; case 1: return table[2]; case 2: return n * counter; case 3: counter += 5; case 4: return -counter; case 6: return rand() % 9; }
            return 77;
        }

        int main(int argc, char **argv) {
            int n, (*call)(int) = argc > 5 ? depth : choose;
            double d;
            char word[32], line[64], *end;
            printf("%d ", scanf("%d %lf %31s ", &n, &d, word));
            fprintf(stdout, "%d %g %s %s", n, sqrt(d + 1), word, fgets(line, sizeof line, stdin));
            srand(n);
            for (int i = 0; i < 8; i++) printf("%s:%d ", names[i % 3], call(i));
            struct point p = moved((struct point){ d, { 1 } }, 0.1f);
            u64 big = 0x123456789ULL * rand();
            printf("%.9f %d %d %d\n", p.x, p.y[8], depth(n * 9), total(8, 1, 2, 3, 4, 5, 6, 7, n));
            printf("%llu %lld %llx %d %d %e %lld\n", big / n, -(long long)(big / 2) % 1000, big >> n, __builtin_popcount(big), __builtin_clz(n), (double)big, (long long)(d * -1e12));
            int *cells = calloc(n, sizeof *cells), room[n];
            for (int i = 0; i < n; i++) room[i] = cells[i] += i * i;
            cells = realloc(cells, 4000);
            memmove(cells + 1, cells, 40);
            printf("%d %d\n", cells[10], memcmp(cells + 1, room, 40));
            free(cells);
            for (char *t = strtok(strcat(line, ",x,,y"), " ,\n"); t; t = strtok(0, " ,\n")) printf("[%s]", strdup(t));
            printf("%d %s %s %s %d\n", snprintf(line, 6, "%s%d", word, n), strstr(word, "r"), strrchr(word, 'o'), strncpy(line + 9, word, 9), !strcasecmp(word, "WORD"));
            static const char *texts[] = { "1e", " -.5e-3x", "0x", "inf!", "12.", "+", "077", "1e400" };
            for (int i = 0; i < 8; i++) {
                d = strtod(texts[i], &end); printf("%g %s|", d, end);
                n = strtol(texts[i], &end, 0); printf("%d %s\n", n, end);
            }
            static const char *formats[] = { "%g ", "%.0e ", "%#.3g ", "%+12.4f ", "%-9.0f|", "%.17g ", "%010.2E\n" };
            for (int i = 0; i < 700; i++) { d = rand() % 20001 - 10000; for (n = rand() % 14; n--;) d /= i & 8 ? 10 : 0.5; printf(formats[i % 7], d); }
            for (int i = 0; i < 40; i++) {
                for (n = 0; n < i; n++) table[n] = rand() % 30;
                qsort(table, i, sizeof *table, order);
                for (n = 0; n < i; n++) printf("%d ", table[n]);
            }
            for (int i = -1; i < 130; i++) {
                unsigned short bits = (*__ctype_b_loc())[i];
                printf("%x:%d ", __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? bits : __builtin_bswap16(bits), (*__ctype_toupper_loc())[i]);
            }
            printf("%.9g %lld\n", sqrtf(big), (long long)(float)(long long)(big / 4));
            void *file = fopen("scratch", "w+");
            fprintf(file, "kept %d", argc);
            fseek(file, 2, 0);
            while ((n = getc(file)) >= 0) printf("%c", n);
            return fclose(file) + 3;
        }
        """;

    private static readonly Lazy<(int ExitCode, string Output)> OnHost = new(() =>
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", Program);
        workspace.Check("gcc", "-w", "a.c", "-lm", "-o", "host");
        var (exitCode, output, _) = workspace.Run(workspace.PathOf("host"), [], Input);
        return (exitCode, Encoding.UTF8.GetString(output));
    });

    [OracleTheory(SparcTools.Gcc, "gcc")]
    [InlineData("-O0 -fno-pic")]
    [InlineData("-O1 -fno-pic -g")]
    [InlineData("-O2 -fno-pic -fcommon")]
    [InlineData("-O3 -fno-pic -ffunction-sections")]
    [InlineData("-Os -fno-pic -mcpu=v7")]
    [InlineData("-O0 -g")]
    [InlineData("-O2 -g3 -fasynchronous-unwind-tables")]
    [InlineData("-Os")]
    public void GccsOutputRuns(string flags)
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", Program);
        workspace.Check(SparcTools.Gcc, ["-w", "-m32", "-mcpu=v8", .. flags.Split(' '), "-S", "a.c"]);
        var program = Assembled.From("sparc", File.ReadAllText(workspace.PathOf("a.s")));
        var result = program.Run(Input);
        Assert.Equal(OnHost.Value.Output, result.Output);
        Assert.Equal(OnHost.Value.ExitCode, result.ExitCode);
        Assert.Empty(program.Findings);
    }

    [OracleFact(SparcTools.Gcc)]
    public void TheLargerFunctionsAnswerAsGlibcDoes()
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", ReadProgram("library.c"));
        workspace.Check(SparcTools.Gcc, "-m32", "-mcpu=v8", "-O1", "-fno-builtin", "-fno-pic", "-S", "a.c");
        var result = Running.Run("sparc", File.ReadAllText(workspace.PathOf("a.s")));
        Assert.Equal(ReadProgram("library.txt"), result.Output);
        Assert.Equal(3, result.ExitCode);
    }

    internal static string ReadProgram(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Sparc", "Programs", name)).ReplaceLineEndings("\n");
}
