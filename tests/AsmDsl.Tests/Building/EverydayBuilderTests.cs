using System.Runtime.CompilerServices;
using AsmDsl.M68000;
using AsmDsl.Mips;
using AsmDsl.Sparc;
using AsmDsl.Tests.AllMachines;
using AsmDsl.Wi11;
using static AsmDsl.M68000.M68000AddressRegister;
using static AsmDsl.M68000.M68000DataRegister;

namespace AsmDsl.Tests.Building;

public class EverydayBuilderTests
{
    [Fact]
    public void DataTakesArraysSpansAndAnyNumberOfValues()
    {
        int[] array = [1, 2];
        Span<short> span = [3];
        var builder = new SparcBuilder().Byte(array).Byte(span).Byte("A"u8).Byte(array.Select(n => n + 4)).Byte(new List<DayOfWeek> { DayOfWeek.Monday })
            .Byte(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);

        Assert.Equal([1, 2, 3, 65, 5, 6, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], Units(builder));
        Assert.Throws<ArgumentException>(() => new SparcBuilder().Word(new List<double> { 1.5 }));
    }

    [Fact]
    public void ALongListKeepsItsCallersLine()
    {
        var line = Line();
        var builder = new SparcBuilder()
            .Byte(1, 2, 3, 4, 5, 6, 7, 8, 9, 300)
            .Byte(new List<int> { 400 })
            .Byte(new List<int> { 500 }.ToArray());

        Assert.Equal([2, 3, 4], Errors(builder).Select(found => found.Location.Line - line));
        Assert.All(Errors(builder), found => Assert.EndsWith("EverydayBuilderTests.cs", found.Location.Path));
    }

    [Fact]
    public void TextMixesWithNumbers()
    {
        Assert.Equal([72, 0xC3, 0xA9, 13, 10, 0], Units(new M68000Builder().DcB(AsmValue.Text("Hé"), 13, 10, 0)));
        Assert.Equal("ASM1004", Assert.Single(Errors(new SparcBuilder().Mov(AsmValue.Text("x"), SparcRegister.O0))).Id);
        Assert.Throws<ArgumentException>(() => AsmValue.Text("x") + 1);
    }

    [Fact]
    public void AStringAmongBytesIsQuestionedUnlessItIsAConstant()
    {
        Assert.Contains("AsmValue.Text", Assert.Single(Serious(new M68000Builder().Org(0).Label("OK").DcB("OK", 0)), found => found.Id == "ASM0010").Message);
        Assert.Contains("AsmValue.Text", Assert.Single(Serious(new M68000Builder().DcB("OK", 0))).Message);
        Assert.Empty(Serious(new M68000Builder().Equ("CR", 13).DcB("CR", 0)));
        Assert.Empty(Serious(new M68000Builder().Org(0).Label("OK").DcB(new AsmLabel("OK"), 0).DcL("OK", 0)));

        static IEnumerable<AssemblyDiagnostic> Serious(ProgramBuilder builder) =>
            builder.Check().Where(found => found.Severity == AssemblySeverity.Error || found.Id == "ASM0010");
    }

    [Fact]
    public void RegistersHaveTheirManualsNumbers()
    {
        Assert.Equal((8, 30, 31, 7), (SparcRegister.O0.Number, SparcRegister.Fp.Number, MipsRegister.Ra.Number, Sp.Number));
        Assert.Equal((SparcRegister.L0, Wi11Register.R5), (SparcRegister.FromNumber(16), Wi11Register.FromNumber(5)));
        Assert.Throws<ArgumentOutOfRangeException>(() => M68000DataRegister.FromNumber(8));
    }

    // The words are worked out from the manual: D0 is bit 0 of the mask, or bit 15 with predecrement.
    [Fact]
    public void MovemTakesTypedLists()
    {
        var builder = new M68000Builder()
            .MovemL(D2.To(D4) | A6, M68000Operand.PreDecrement(Sp))
            .MovemL(M68000Operand.PostIncrement(Sp), D0 | A0.To(A1))
            .MovemW(D7, M68000Operand.At(A0));

        Assert.Equal([0x48, 0xE7, 0x38, 0x02, 0x4C, 0xDF, 0x03, 0x01, 0x48, 0x90, 0x00, 0x80], Units(builder));
    }

    [Fact]
    public void AnErrorInAMacroNamesEachCaller()
    {
        var builder = new SparcBuilder();
        var line = Line();
        Load(builder, 5000);
        Load(builder, 1);
        Load(builder, 6000);

        Assert.Collection(Errors(builder), found => AssertCalledFrom(line + 1, found), found => AssertCalledFrom(line + 3, found));
    }

    [Fact]
    public void AnErrorThatOnlyLayoutFindsNamesTheCallerOnRequest()
    {
        var builder = new SparcBuilder { RecordsCallers = true };
        var line = Line();
        Load(builder, "nowhere");

        AssertCalledFrom(line + 1, Assert.Single(Errors(builder)));
    }

    [Fact]
    public void ABuildersObjectFileLinksWithText()
    {
        var builder = new SparcBuilder().Global("f").Label("f").Ba("seven").Nop();
        var text = AssemblySource.FromText("seven.s", ".global seven\nseven: retl\n mov 7, %o0\n");

        var image = Assembler.Assemble("sparc", text, AssemblySource.FromBytes("f.o", builder.GetObjectFile())).GetImageOrThrow();

        Assert.Equal(7, new Simulator(image).Call<int>("f"));
    }

    [Fact]
    public void AnImageGivesALoadModuleThatRuns()
    {
        var image = new Wi11Builder().Orig(0x3000).Label("Go").Ld(Wi11Register.R0, "Bang").Trap(0x21).Trap(0x25).Label("Bang").Fill('!').End("Go").Build();

        var loaded = Assembler.Assemble("wi11", AssemblySource.FromBytes("go.obj", image.GetLoadModule())).GetImageOrThrow();

        Assert.Equal("!", new Simulator(loaded).Run().Output);
        Assert.Contains("0021", image.GetListing());
    }

    [Theory]
    [InlineData("Anna/triangle.asm", "anna-plus")]
    [InlineData("Fickell/digit_sum.asm", "fickell")]
    [InlineData("Hram0/totals.asm", "hram0")]
    [InlineData("Ibcm/table_sum.asm", "ibcm")]
    [InlineData("M68000/palindrome.asm", "m68000")]
    [InlineData("Mips/primes.asm", "mips")]
    [InlineData("Ram/euclid.asm", "ram")]
    [InlineData("Sic/shout.asm", "sicxe")]
    [InlineData("Sparc/averages.asm", "sparc")]
    [InlineData("Wi11/times_table.asm", "wi11")]
    public void AnImagesSourceAssemblesToTheSameCells(string sample, string machine)
    {
        var image = Assembler.AssembleFiles(machine, SamplePrograms.PathOf("samples/Machines.Tests/" + sample)).GetImageOrThrow();

        var again = Assembler.Assemble(machine, image.GetSource()).GetImageOrThrow();

        Assert.Equal(Cells(image), Cells(again));
        Assert.NotEmpty(image.GetListing());

        static IEnumerable<(long, long)> Cells(ProgramImage image) =>
            image.Segments.SelectMany(segment => segment.GetUnits().Select((unit, i) => (segment.Address + i, unit))).Order();
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.NoOptimization)]
    private static void Load(SparcBuilder a, AsmValue value) => a.Add(SparcRegister.G0, value, SparcRegister.O0);

    private static void AssertCalledFrom(int line, AssemblyDiagnostic found) =>
        Assert.Contains(FormattableString.Invariant($"called from EverydayBuilderTests.cs({line})"), found.Message);

    private static int Line([CallerLineNumber] int line = 0) => line;

    private static long[] Units(ProgramBuilder builder) => builder.Build().Segments[0].GetUnits();

    private static IEnumerable<AssemblyDiagnostic> Errors(ProgramBuilder builder) =>
        builder.Check().Where(found => found.Severity == AssemblySeverity.Error);
}
