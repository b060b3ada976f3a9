using System.Text;
using AsmDsl.Tests.Sparc;
using AsmDsl.Tests.Support;
using static AsmDsl.Tests.PowerPc.PowerPcTools;

namespace AsmDsl.Tests.PowerPc;

/// <summary>What gcc makes of a C program must print what it prints with glibc under qemu, and give no warning.</summary>
public class PowerPcGccTests
{
    // What is PowerPC's own: pairs of registers, arguments on the stack, va_list, singles, fused arithmetic and the fields of CR.
    private const string Calls = """
        typedef long long i64;
        typedef __builtin_va_list list;
        int printf(const char *, ...), vprintf(const char *, list), atexit(void (*)(void));
        void *bsearch(const void *, const void *, unsigned, unsigned, int (*)(const void *, const void *));
        #define MANY "%d %lld %d %lld %d %lld %g %g %g %g %g %g %g %g %g %d %g\n", \
            1, 2LL, 3, 4LL, 5, 6LL, .1, .2, .3, .4, .5, .6, .7, .8, .9, 7, 1.
        #define KEPT __attribute__((noinline, noclone))

        KEPT void say(int pad, const char *format, ...) { list v; __builtin_va_start(v, format); vprintf(format, v); __builtin_va_end(v); }
        KEPT double mixed(int a, i64 b, float c, int d, i64 e, int f, i64 g, int h, double i) { return a + b * c - d + e / f + g * h + i; }
        KEPT float dot(const float *a, int n) { float sum = 0; for (int i = 0; i < n; i++) sum += a[i] * a[n - 1 - i]; return sum; }
        KEPT int signs(int n, int a, int b) {
            int sum = 0;
            while (n--) { if (a > 0) sum += printf("+"); if (b == 3) sum += printf("="); if (a < b) sum += printf("<"); }
            return sum;
        }
        KEPT unsigned bits(unsigned a, unsigned b) {
            struct { unsigned x : 3, y : 11; int z : 9; } s = { a, b, a ^ b };
            s.y += s.z;
            return (a == b) + (a < b) * 2 + (a ? 4 : 0) + (a << b % 32 | a >> (32 - b % 32) % 32)
                + s.y + s.x + __builtin_bswap32(a) + (int)a / 8;
        }
        KEPT i64 wide(i64 a, int n) { return (a << n) - (a >> n) + (a < 0 ? -a : a * a) + (a > n); }
        KEPT int order(const void *a, const void *b) { return *(const short *)a - *(const short *)b; }
        KEPT int pick(int n) {
            switch (n) { case 0: return printf("a"); case 1: return 8; case 2: return wide(n, n);
                case 3: return bits(n, 1); case 4: return -n; }
            return 0;
        }
        void last(void) { printf("last\n"); }

        int main(int argc, char **argv) {
            static short sorted[] = { -5, -1, 2, 3, 8, 13, 21 };
            float a[9];
            int count = 0;
            atexit(last);
            for (int i = 0; i < 9; i++) a[i] = (i + argc) / 7.0f;
            printf("%.9g %.17g %u %d\n", dot(a, 9), mixed(1, -2, 3.5f, 4, 1LL << 40, 6, 7, 8, 0.1),
                (unsigned)(a[3] * 6e9), (int)(a[2] * -99));
            printf(MANY);
            say(0, MANY);
            for (int i = 0; i < 6; i++) printf("%x %llx %d ", bits(i * 0x9e3779b9, i * 5), wide(i * -0x123456789, i * 9), pick(i));
            for (short key = -6; key < 23; key++) count += bsearch(&key, sorted, 7, sizeof key, order) != 0;
            return signs(3, argc, 3) + count;
        }
        """;

    public static TheoryData<string> Flags =>
        ["-O0 -fno-pie", "-O1 -fno-pie -g", "-O2 -fno-pie -fcommon", "-O3 -fno-pie -ffunction-sections", "-Os -fno-pie", "-O2"];

    [OracleTheory(Gcc, Qemu)]
    [MemberData(nameof(Flags))]
    public void TheConventionIsGccs(string flags) => AssertRunsAsUnderQemu(Calls, flags);

    [OracleTheory(Gcc, Qemu)]
    [MemberData(nameof(Flags))]
    public void TheLibraryIsGlibcs(string flags) => AssertRunsAsUnderQemu(GccTests.Program, flags);

    [OracleFact(Gcc)]
    public void TheLargerFunctionsAnswerAsGlibcDoes()
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", GccTests.ReadProgram("library.c"));
        workspace.Check(Gcc, "-O1", "-fno-builtin", "-fno-pie", "-S", "a.c");

        var result = Running.Run(Id, File.ReadAllText(workspace.PathOf("a.s")));

        Assert.Equal(GccTests.ReadProgram("library.txt"), result.Output);
    }

    [OracleTheory(Gcc, Qemu)]
    [InlineData("-fno-pie")]
    [InlineData("-fPIE")]
    public void GccsObjectsLoad(string flag)
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", Calls);
        workspace.Check(Gcc, "-w", "-O2", flag, "-c", "a.c");
        var expected = RunUnderQemu(workspace, "a.o");

        var result = new Simulator(Assembler.AssembleFiles(Id, workspace.PathOf("a.o")).GetImageOrThrow()).Run();

        Assert.Equal(expected, (result.ExitCode, result.Output));
    }

    private static (int, string) RunUnderQemu(Workspace workspace, string file)
    {
        workspace.Check(Gcc, "-static", file, "-lm", "-o", "a.out");
        var (status, output, _) = workspace.Run(Qemu, ["a.out"], GccTests.Input);
        return (status, Encoding.UTF8.GetString(output));
    }

    private static void AssertRunsAsUnderQemu(string source, string flags)
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", source);
        workspace.Check(Gcc, ["-w", .. flags.Split(' '), "-S", "a.c"]);
        var (status, output) = RunUnderQemu(workspace, "a.s");
        var program = Assembled.From(Id, File.ReadAllText(workspace.PathOf("a.s")));

        var result = program.Run(GccTests.Input);

        Assert.Equal(output, result.Output);
        Assert.Equal(status, result.ExitCode);
        Assert.Empty(program.Diagnostics.Where(found => found.Severity != AssemblySeverity.Info).Select(found => found.ToString()));
        if (source == Calls)
        {
            Assert.Equal(output, program.Run(options: new RunOptions { Checked = true }).Output);
        }
    }
}
