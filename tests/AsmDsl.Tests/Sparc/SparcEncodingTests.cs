using System.Text.RegularExpressions;
using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

/// <summary>Every instruction in every shape, with random operands, against GNU as.</summary>
public partial class SparcEncodingTests
{
    // The digest of what GNU as and ld 2.40 make of Lines.
    private const string Frozen = "fe45175c4817fc22";

    private const string Conditions = "a n e ne z nz g le ge l gu leu cc cs geu lu pos neg vc vs eq gt lt";

    // Mnemonics, and the shapes of their operands. A capital letter stands for a random operand; see Operand.
    private static readonly (string Mnemonics, string Shapes)[] Table =
    [
        ("add addcc addx addxcc and andcc or orcc xor xorcc xnor xnorcc umul umulcc smul smulcc taddcc taddcctv", "R, R, R|R, I, R|I, R, R"),
        ("sub subcc subx subxcc andn andncc orn orncc udiv udivcc sdiv sdivcc tsubcc tsubcctv mulscc save restore", "R, R, R|R, I, R"),
        ("sll srl sra", "R, R, R|R, N, R"),
        ("sethi", "H, R|%hi(W), R|%hi(top), R"),
        ("or", "R, %lo(W), R|R, %lo(top + 8), R"),
        ("ldsb ldsh ldub lduh ld ldstub swap", "[A], R"),
        ("stb stub stsb sth stuh stsh st", "R, [A]"),
        ("ldd", "[A], E|[A], D|[A], %c4"),
        ("std", "E, [A]|D, [A]|%fq, [A]|%c6, [A]|%cq, [A]"),
        ("ld", "[A], F|[A], %fsr|[A], %cN|[A], %csr"),
        ("st", "F, [A]|%fsr, [A]|%cN, [A]|%csr, [A]"),
        ("ldsba ldsha lduba lduha lda ldstuba swapa", "[R] B, R|[R + R] B, R"),
        ("stba stha sta", "R, [R] B|R, [R + R] B"),
        ("ldda", "[R + R] B, E"),
        ("stda", "E, [R + R] B"),
        ("b " + Prefixed("b", Conditions), "L|,a L"),
        ("fb " + Prefixed("fb", "a n u g ug l ul lg ne nz e z ue ge uge le ule o"), "L|,a L"),
        ("cb " + Prefixed("cb", "a n 0 1 2 3 01 02 03 12 13 23 012 013 023 123"), "L|,a L"),
        ("t " + Prefixed("t", Conditions.Replace(" eq gt lt", string.Empty, StringComparison.Ordinal)), "N|R|R + R|R + N"),
        ("call", "L|L, 2|R|R + R|R + I"),
        ("jmpl", "A, R"),
        ("jmp rett flush iflush", "A"),
        ("nop ret retl save restore stbar unimp", string.Empty),
        ("unimp", "N"),
        ("rd mov", "S, R"),
        ("wr", "R, R, S|R, I, S|R, S|I, S"),
        ("mov", "R, R|I, R|R, S|I, S"),
        ("cmp", "R, R|R, I"),
        ("btst bset bclr btog", "R, R|I, R"),
        ("tst clr not neg inc dec inccc deccc", "R"),
        ("not neg", "R, R"),
        ("inc dec inccc deccc", "I, R"),
        ("clr clrb clrh", "[A]"),
        ("set", "I, R|W, R|0x12345400, R|top, R"),
        ("fadds fsubs fmuls fdivs", "F, F, F"),
        ("faddd fsubd fmuld fdivd", "D, D, D"),
        ("faddq fsubq fmulq fdivq", "Q, Q, Q"),
        ("fcmps fcmpes fmovs fnegs fabss fsqrts fitos fstoi", "F, F"),
        ("fcmpd fcmped fsqrtd", "D, D"),
        ("fcmpq fcmpeq fsqrtq", "Q, Q"),
        ("fitod fstod", "F, D"), ("fitoq fstoq", "F, Q"), ("fdtoi fdtos", "D, F"), ("fqtoi fqtos", "Q, F"),
        ("fdtoq", "D, Q"), ("fqtod", "Q, D"), ("fsmuld", "F, F, D"), ("fdmulq", "D, D, Q"),
    ];

    private static readonly string[] Lines = Generate();

    private static string Source => $".global _start\n_start:\ntop:\n{string.Join('\n', Lines)}\nbottom: nop";

    [Fact]
    public void EveryEncodingIsGnuAs() => Assert.Equal(Frozen, SparcTools.Digest(SparcTools.Text(Source)));

    [OracleFact(SparcTools.As, SparcTools.Ld, SparcTools.Objcopy)]
    public void EveryEncodingIsGnuAsLive()
    {
        var theirs = SparcTools.GnuText(Source);
        var image = Assembled.From("sparc", Source).Image;
        var names = Enumerable.Range(0, (theirs.Length / 4) - 1)
            .Select(i => Lines[image.SourceMap.Find(image.Machine.CodeSpace, 0x10000 + (4 * (ulong)i))!.Location.Line - 4]);
        SparcTools.AssertSame(theirs, SparcTools.Text(Source), 4, [.. names]);
        Assert.Equal(Frozen, SparcTools.Digest(theirs));
    }

    [Fact]
    public void OnlyWhatGnuAsLacksIsLeftOut()
    {
        var all = MachineCatalogue.Find("sparc")!.Instructions.Forms.Where(form => form.Kind != FormKind.Directive).Select(form => form.Mnemonic);
        Assert.Equal([".builtin", "cpop1", "cpop2", "ldb", "ldh", "lduw", "stw", "teq", "tgt", "tlt"],
            all.Except(Table.SelectMany(row => row.Mnemonics.Split(' '))).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(".single 0r1.5, -0r2, 0r-1e-45, 16777217", "3FC00000 C0000000 80000001 4B800000")]
    [InlineData(".float 0.1, inf, -inf, nan", "3DCCCCCD 7F800000 FF800000 7FFFFFFF")]
    [InlineData(".double 0r0.1, 4.9e-324", "3FB99999 9999999A 00000000 00000001")]
    [InlineData(".quad 0r0.1", "3FFB9999 99999999 99999999 9999999A")]
    [InlineData(".quad 1", "00000000 00000001")]
    [InlineData(".word \"a\", \"abcd\",", "00000061 61626364")]
    [InlineData("cpop2 5, %c1, %c2, %c3", "87B840A2")]
    public void ValuesHaveTheirStandardBits(string source, string hex) => Assert.Equal(hex, Assembled.From("sparc", source).Hex());

    [Theory]
    [InlineData("faddd %f1, %f2, %f4", "ASM1004 1:7")]
    [InlineData("fsqrtq %f4, %f6", "ASM1004 1:13")]
    [InlineData("fadds %f1, %o2, %f4", "ASM0001 1:12")]
    [InlineData(".single 1e39", "ASM1001 1:9")]
    [InlineData(".word \"abcde\"", "ASM0001 1:7")]
    public void MistakesAreReportedOnce(string source, string finding) => Assert.Equal([finding], Assembled.From("sparc", source).Findings);

    [Fact]
    public void ANopSeparatesAFloatCompareFromItsBranch()
    {
        var program = Assembled.From("sparc", "top: fcmps %f0, %f1\n fbe top\n nop\n retl\n nop");
        Assert.Equal("81A80A21 01000000 13BFFFFE 01000000 81C3E008 01000000", program.Hex());
        Assert.Equal(["ASM0010 2:2"], program.Findings);
    }

    private static string Prefixed(string prefix, string suffixes) => string.Join(' ', suffixes.Split(' ').Select(suffix => prefix + suffix));

    private static string[] Generate()
    {
        var random = new Random(1);
        return
        [
            .. from row in Table
               from mnemonic in row.Mnemonics.Split(' ')
               from shape in row.Shapes.Split('|')
               from copy in Enumerable.Range(0, shape.Contains('A', StringComparison.Ordinal) ? 12 : 3)
               select mnemonic + (shape is [',', ..] ? string.Empty : " ") + Fill(shape, random),
        ];
    }

    private static string Fill(string shape, Random random) => Capital().Replace(shape, match => Operand(match.Value[0], random));

    private static string Operand(char kind, Random random) => kind switch
    {
        'R' => random.Pick($"%{random.Pick('g', 'o', 'l', 'i')}{random.Next(8)}", $"%r{random.Next(32)}", random.Pick("%sp", "%fp")),
        'E' => $"%r{random.Next(16) * 2}",
        'F' or 'D' or 'Q' => $"%f{random.Next(32) & (kind == 'F' ? 31 : kind == 'D' ? 30 : 28)}",
        'S' => random.Pick("%y", "%psr", "%wim", "%tbr", "%asr17"),
        'I' => FormattableString.Invariant($"{random.Pick(-4096, 4095, random.Next(-4096, 4096), random.Next(1, 100))}"),
        'N' => $"{random.Next(1, 32)}",
        'B' => $"{random.Next(256)}",
        'H' => $"0x{random.Next(1 << 22):x}",
        'W' => $"0x{random.NextInt64(1L << 32):x}",
        'L' => random.Pick("top", "bottom", ". + 8"),
        _ => Fill(random.Pick("R", "R + R", "R + I", "R - N", "I + %l2", "I", "R + %lo(top)"), random),
    };

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
