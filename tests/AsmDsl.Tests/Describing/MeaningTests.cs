using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>The language of meanings. Each is run with its inputs in memory, so that nothing is worked out before the run.</summary>
public class MeaningTests
{
    private const string Machine = """
        format 1
        machine test
        memory mem: 256 cells of 8 bits
        registers a, b: 8 bits
        registers r0..r3: 16 bits
        register wide: 64 bits
        register pair = cat(a, b)
        flag C
        define TEN = 10
        define twice(x) = x + x
        define swap(ref x, ref y): let t = x; x = y; y = t
        define kept(x): a = 0; x
        define show(x): print_number(x)
        instructions
            init | 0x01 | | a = mem[next + 2]; b = mem[next + 3]
            stop | 0x00 | | halt
            test | 0x02 |
        """;

    [Theory]
    [InlineData("show(unsigned(a + b))", 44)]
    [InlineData("show(unsigned(a) + unsigned(b))", 300)]
    [InlineData("show(signed(a) / 5)", -11)]
    [InlineData("show(signed(a) % 5)", -1)]
    [InlineData("show(unsigned(a >> 2))", 50)]
    [InlineData("show(signed(a) >> 2)", -14)]
    [InlineData("show(signed(a) < signed(b))", 1)]
    [InlineData("show(unsigned(a) < unsigned(b))", 0)]
    [InlineData("show(signed(a) < unsigned(a))", 1)]
    [InlineData("show(unsigned(a) <= 1000 && unsigned(a) > -1)", 1)]
    [InlineData("wide = signed(a); show(unsigned(wide) > 5)", 1)]
    [InlineData("wide = signed(a); show(unsigned(wide) >> 60)", 15)]
    [InlineData("show(a & 8 == 8)", 1)]
    [InlineData("show(1 + 2 * 3 << 1)", 14)]
    [InlineData("C = 1; show(C + C)", 2)]
    [InlineData("C = 1; show(unsigned(a + C))", 201)]
    [InlineData("show(unsigned(a[7:3]))", 25)]
    [InlineData("a[3:0] = 5; show(unsigned(a))", 197)]
    [InlineData("a[b - 100] = 1; show(unsigned(a))", 201)]
    [InlineData("show(unsigned(pair))", (200 * 256) + 100)]
    [InlineData("pair = 0x0102; show(unsigned(b))", 2)]
    [InlineData("cat(C, a) = unsigned(a) + unsigned(b); show(C * 1000 + unsigned(a))", 1044)]
    [InlineData("r[b[3:2]] = 7; show(unsigned(r1) * 10 + unsigned(r0))", 70)]
    [InlineData("r1 = 9; show(unsigned(r[b[3:2]]))", 9)]
    [InlineData("var n = 0\nfor i in 0..7: if a[i]: n = n + 1\nshow(n)", 3)]
    [InlineData("var n = 0\nfor i in 3..1:\n    n = n * 10 + i\nshow(n)", 321)]
    [InlineData("if a == 1: show(1)\nelse if a == 200:\n    show(2)\nelse: show(3)", 2)]
    [InlineData("if a == 1: show(1); show(1) else: show(4)", 4)]
    [InlineData("show(C ? 1 / C : TEN)", 10)]
    [InlineData("show(C && 1 / C == 1)", 0)]
    [InlineData("show(unsigned(twice(a)) + twice(3))", 150)]
    [InlineData("swap(a, mem[40]); show(unsigned(mem[40]) - unsigned(a))", 200)]
    [InlineData("show(unsigned(kept(a)))", 200)]
    [InlineData("mem[40, 2] = pair; show(unsigned(mem[41]))", 100)]
    [InlineData("goto 77; if a != 0: goto next; show(pc - here)", 1)]
    [InlineData("var skip = 0; skip = width(r0); show(skip)", 16)]
    [InlineData("show(integer(fmul(fdiv(float(signed(a), 64), float(16, 64)), float(10, 64))))", -35)]
    [InlineData("show(integer(fsqrt(float(unsigned(b), 32))))", 10)]
    [InlineData("show(fless(float(signed(a), 32), float(0, 32)))", 1)]
    public void AMeaningGivesWhatArithmeticDoes(string meaning, long expected)
    {
        var machine = Described.From($"{Machine}\n        {meaning.Replace("\n", "\n        ")}");

        var result = machine.Assemble("init\ntest\nstop\n.byte 200, 100").Run();

        Assert.Equal(expected.ToString(System.Globalization.CultureInfo.InvariantCulture), result.Output);
    }

    [Fact]
    public void AModeRunsOnceThoughItsFirstMentionIsUnderACondition()
    {
        var text = Described.TextOf("eleven").Replace("| dst = src", "| if r5 != 0: dst = 0 else: dst = src; dst = dst + 1");

        var result = Described.From(text).Assemble("mov #8, (r1)+\nout r1\nout 0\nhalt").Run();

        Assert.Equal("29", result.Output);
    }

    [Fact]
    public void TheUnitAfterAJumpRunsFirstWhereThereAreDelaySlots()
    {
        var machine = Described.From(Described.TextOf("tiny") + "\ndelay slots");

        Assert.Equal("7", machine.Assemble("li r0, 1\nbnz on\nli r0, 7\nli r0, 9\non: out r0\nhalt").Run().Output);
        Assert.Contains("ASM2004 3:1", machine.Assemble("li r0, 1\non: bnz on\nbnz on\nout r0\nhalt").Findings);
    }
}
