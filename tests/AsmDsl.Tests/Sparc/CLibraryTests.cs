using AsmDsl.Execution;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Sparc;

/// <summary>The built-in library, called directly. Expected text is glibc's.</summary>
public class CLibraryTests
{
    [Theory]
    [InlineData("%d|%5d|%-5d|%05d|%+d|% d|%.3d|%.0d", "-1|   42|42   |-0042|+0| 7|007|", -1, 42, 42, -42, 0, 7, 7, 0)]
    [InlineData("%u %x %#X %#o %hd %hhu %p %p", "4294967295 ff 0XFF 010 -1 1 0x10 (nil)", -1, 255, 255, 8, 65535, 257, 16, 0)]
    [InlineData("%lld %llx %c %% %*d|%-*d|", "-9223372036854775808 100000000 A %    5|5  |", long.MinValue, 1L << 32, 65, 4, 5, 3, 5)]
    [InlineData("%s|%6s|%-6s|%.2s", "héllo|    ab|ab    |ab", "héllo", "ab", "ab", "abc")]
    [InlineData("%f %.0f %.0f %8.2f %.20f", "1.500000 2 4    -0.01 0.10000000000000000555", 1.5, 2.5, 3.5, -0.005, 0.1)]
    [InlineData("%e %.1E %g %g %g %g %#g %g", "1.000000e+100 1.0E+01 100000 1e+06 0.0001 1.234e-05 1.00000 0", 1e100, 9.96, 1e5, 1e6, 1e-4, 1.234e-5, 1.0, 0.0)]
    [InlineData("%f %05F %+g", "inf  -INF -0", double.PositiveInfinity, double.NegativeInfinity, -0.0)]
    public void PrintfFormats(string format, string expected, params object[] values)
    {
        var machine = Library("printf");
        Assert.Equal(System.Text.Encoding.UTF8.GetByteCount(expected), machine.Call<int>("printf", [format, .. values]));
        Assert.Equal(expected, machine.Output);
    }

    [Theory]
    [InlineData("12 -7", "%d %d", 2, 12, -7)]
    [InlineData("0x1f,017", "%i,%i", 2, 31, 15)]
    [InlineData("12345", "%2d%d", 2, 12, 345)]
    [InlineData("5 x", "%d%d", 1, 5, 0)]
    [InlineData("  ", "%d", -1, 0, 0)]
    [InlineData("a 9 1.5", "%*s %x %f", 2, 9, 0x3FC00000)]
    [InlineData("ab1 z", "%[a-c]%*d %c", 2, 0x61620000, 0x7A000000)]
    public void ScanfConverts(string input, string format, int count, int first, int second)
    {
        var machine = Library("scanf");
        var cells = (int)machine.Image.Symbols["cells"];
        machine.SetInput(input);
        Assert.Equal(count, machine.Call<int>("scanf", format, cells, cells + 4));
        Assert.Equal([first, second], machine.Memory.View<int>(cells, 2));
    }

    [Theory]
    [InlineData("atoi", -12, " -12x")]
    [InlineData("strtol", int.MaxValue, "99999999999", 0, 10)]
    [InlineData("strtol", 255, "0xFFg", 0, 0)]
    [InlineData("strtoul", -2, "-2", 0, 10)]
    [InlineData("strlen", 3, "abc")]
    [InlineData("strcmp", -1, "abc", "abd")]
    [InlineData("strncmp", 0, "abc", "abd", 2)]
    [InlineData("strcspn", 2, "ab,c", ";,")]
    [InlineData("strchr", 0, "abc", 120)]
    [InlineData("toupper", 65, 97)]
    [InlineData("rand", 1804289383)]
    [InlineData("getchar", -1)]
    [InlineData("malloc", 0, -1)]
    public void FunctionsAnswer(string name, int expected, params object[] arguments) => Assert.Equal(expected, Library(name).Call<int>(name, arguments));

    [Fact]
    public void TheArithmeticRoutinesAgreeWithCSharp()
    {
        var machine = Library(".mul, .umul, .div, .udiv, .rem, .urem");
        var word = Gen.OneOf(Gen.Int, Gen.Int[-9, 9], Gen.Const(int.MinValue), Gen.Const(int.MaxValue), Gen.Const(-1));
        Gen.Select(word, word.Where(b => b != 0)).Check(500, pair =>
        {
            var (a, b) = pair;
            Assert.Equal((long)a * b, long.RotateLeft(machine.Call<long>(".mul", a, b), 32));
            Assert.Equal((ulong)(uint)a * (uint)b, ulong.RotateLeft(machine.Call<ulong>(".umul", a, b), 32));
            Assert.Equal(((int)((long)a / b), (int)((long)a % b)), (machine.Call<int>(".div", a, b), machine.Call<int>(".rem", a, b)));
            Assert.Equal(((uint)a / (uint)b, (uint)a % (uint)b), (machine.Call<uint>(".udiv", a, b), machine.Call<uint>(".urem", a, b)));
        });
    }

    [Theory]
    [InlineData("clr %o1\ncall .div", FaultKind.DivideByZero, "division by zero")]
    [InlineData("clr %o0\ncall strlen", FaultKind.InvalidAddress, "in strlen")]
    [InlineData("mov 8, %o0\ncall free", FaultKind.InvalidAddress, "not an address that malloc gave")]
    [InlineData("call malloc; mov 8, %o0; call free; mov %o0, %l0; mov %l0, %o0\ncall free", FaultKind.DoubleFree, "already freed at 1.asm(2,26)")]
    [InlineData("mov 1, %o0\ncall fprintf", FaultKind.InvalidAddress, "not an open FILE")]
    [InlineData(".extern sensor\ncall sensor", FaultKind.UnhandledTrap, "'sensor' is declared with .extern")]
    public void AFaultInTheLibraryNamesTheCallersLine(string call, FaultKind kind, string reason)
    {
        var fault = Running.Fault("sparc", $"main: save %sp, -96, %sp\n{call}\nnop\nret; restore");
        Assert.Equal((kind, 3), (fault.Kind, fault.Location.Line));
        Assert.Contains(reason, fault.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sparc", "main: call sensor; nop; ta 0x10", "ASM0003 1:12")]
    [InlineData("sparc", "main: call _puts; nop; ta 0x10", "ASM0003 1:12")]
    [InlineData("sparc", ".extern table\n.word table", "ASM0003 2:7")]
    [InlineData("sparc-bare", "call puts; nop; ta 0", "ASM0003 1:6")]
    public void OtherNamesStayUndefined(string machine, string source, string finding) =>
        Assert.Equal([finding], Assembled.From(machine, source).Findings.Where(found => found.StartsWith("ASM0", StringComparison.Ordinal)));

    [Fact]
    public void AFailedAssertionAborts()
    {
        var result = Running.Run("sparc", "main: set a, %o0; set b, %o1; call __assert_fail; mov 7, %o2\na: .asciz \"n > 0\"\nb: .asciz \"a.c\"");
        Assert.Equal((134, "a.c:7: assertion failed: n > 0\n"), (result.ExitCode, result.Error));
    }

    [Fact]
    public void AProgramsOwnDefinitionComesFirst()
    {
        var program = Assembled.From("sparc", ".extern puts, own\nmain: b puts; nop\nown: .word 0", ".global puts\nputs: retl; mov 9, %o0");
        Assert.Equal((9, string.Empty), (program.Run().ExitCode, program.Run().Output));
    }

    [Fact]
    public void TheHeapRecordsItsBlocksAndKeepsThemApart()
    {
        var (heap, random, live) = (new Heap(0x1000, 8 << 20, 8), new Random(5), new List<HeapBlock>());
        for (ulong step = 0; step < 20_000; step++)
        {
            // Far more passes through than fits at once.
            live.Add(heap.Allocate((ulong)random.Next(5000), step)!);
            if (live.Count > 100 && live[random.Next(100)] is var old && live.Remove(old))
            {
                Assert.True(heap.Free(old.Address, step));
                Assert.Equal((false, step), (heap.Free(old.Address, 0), heap.BlockBefore(old.Address + old.Size)!.FreedAt));
            }
        }

        Assert.Equal(live.OrderBy(block => block.Address), heap.Blocks.Where(block => block.FreedAt is null));
        Assert.All(heap.Blocks.Zip(heap.Blocks.Skip(1)), pair =>
            Assert.True(pair.First.Address + pair.First.Size + 8 <= pair.Second.Address && pair.Second.Address % 8 == 0));
    }

    private static Simulator Library(string names) => Running.Load("sparc", $".word {names}\n.data\ncells: .skip 16");
}
