using System.Runtime.CompilerServices;
using AsmDsl.Sparc;
using AsmDsl.Tests.Support;
using AsmDsl.Wi11;
using CsCheck;
using static AsmDsl.Sparc.SparcFunctions;
using static AsmDsl.Sparc.SparcRegister;

namespace AsmDsl.Tests.Building;

public class BuilderTests
{
    // The words are those of GNU as: a constant that fits 13 bits makes a jmpl.
    [Theory]
    [InlineData(100, 0x9FC02064)]
    [InlineData(-4096, 0x9FC03000)]
    [InlineData(4096, null)]
    public void CallOfAConstantIsAsInText(int target, uint? word)
    {
        var image = new SparcBuilder().Call(target).Nop().Build();

        AssertSame("sparc", image, FormattableString.Invariant($"call {target}; nop"));
        Assert.Equal(word ?? 0x40000000 | ((uint)(target - image.Segments[0].Address) >> 2), image.Segments[0].GetUnits().Take(4).Aggregate((high, low) => (high << 8) | low));
    }

    [Fact]
    public void OperandsReadAsTheyDoInText()
    {
        var table = new AsmLabel("table");
        var image = new SparcBuilder()
            .Forward(out var done)
            .Label(out var again)
            .Ld(Fp - 4, O0)
            .St(O0, O1 + O2)
            .Ldub(O1, O3)
            .Sethi(Hi(table + 4), O1)
            .Ld(O1 + Lo(table + 4), O2)
            .Bne(done, annul: true)
            .Mov((done - again) / 4, O4)
            .Clr(O0)
            .Clr(SparcAddress.Register(O0))
            .Call("away")
            .Rd(SparcStateRegister.Y, O5)
            .Label(done).Ba(Here + 8).Add(O0, 'A', Sp)
            .Label("away").Retl().Nop()
            .Data().Label(table).Word(1, again, "away").Half([.. Enumerable.Range(1, 10)]).Asciz("é", "b")
            .Build();

        AssertSame("sparc", image, """
            again:  ld [%fp - 4], %o0; st %o0, [%o1 + %o2]; ldub [%o1], %o3
                    sethi %hi(table + 4), %o1; ld [%o1 + %lo(table + 4)], %o2
                    bne,a done; mov (done - again) / 4, %o4
                    clr %o0; clr [%o0]; call away; rd %y, %o5
            done:   ba . + 8; add %o0, 'A', %sp
            away:   retl; nop
                    .data
            table:  .word 1, again, away
                    .half 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
                    .asciz "é", "b"
            """);
    }

    [Fact]
    public void AnImmediateIsEncodedAsTheManualSays() => Gen.Int[-5000, 5000].Check(100, value =>
    {
        var builder = new SparcBuilder().Add(O0, value, O1);
        if (value is < -4096 or > 4095)
        {
            Assert.Equal("ASM1001", Assert.Single(Errors(builder)).Id);
        }
        else
        {
            Assert.Equal(0x92022000L | (value & 0x1FFFL), builder.Build().Segments[0].GetUnits().Aggregate((word, unit) => (word << 8) | unit));
        }
    });

    [Fact]
    public void AMacroGetsNewLabelsEachTime()
    {
        var builder = new SparcBuilder().Label("f");
        Spin(builder);
        Spin(builder);
        var symbols = builder.Label("loop_2").Retl().Nop().Build().Symbols;

        Assert.Equal([0, 12, 24], [symbols["loop"] - symbols["f"], symbols["loop_3"] - symbols["f"], symbols["loop_2"] - symbols["f"]]);

        static void Spin(SparcBuilder a) => a.Label(out var loop).Deccc(O0).Bg(loop).Nop();
    }

    [Fact]
    public void BuildReportsEverythingAtItsLineAndCanBeCalledAgain()
    {
        var line = Line();
        var builder = new SparcBuilder()
            .Label("twice").Add(O0, 4096, O0)
            .Label("twice")
            .Forward(out var never).Call(never).Nop()
            .Retl();

        for (var i = 0; i < 2; i++)
        {
            var found = Assert.Throws<AssemblyException>(builder.Build).Diagnostics.Where(diagnostic => diagnostic.Severity != AssemblySeverity.Info).ToList();
            Assert.Equal([("ASM1001", 2), ("ASM0004", 3), ("ASM0003", 4), ("ASM2001", 5)], found.Select(diagnostic =>
                (diagnostic.Id, diagnostic.Location.Line - line)));
            Assert.All(found, diagnostic => Assert.EndsWith("BuilderTests.cs", diagnostic.Location.Path));
        }
    }

    [Fact]
    public void AnImageDoesNotChangeWithItsBuilder()
    {
        List<AsmValue> values = [1];
        var builder = new Wi11Builder().Orig(0x3000).Fill(1);
        var first = builder.Build();
        var words = new SparcBuilder().Word(values);
        values.Add(2);

        Assert.Equal([1, 2], builder.Fill(2).Build().Segments[0].GetUnits());
        Assert.Equal([1], first.Segments[0].GetUnits());
        Assert.Equal(4, words.Build().Segments[0].Length);
    }

    [Fact]
    public void WarningsDoNotStopABuild()
    {
        var builder = new SparcBuilder().Label("f").Retl();

        Assert.Equal(4, builder.Build().Segments[0].Length);
        Assert.Contains(builder.Check(), found => found.Id == "ASM2001");
    }

    [Fact]
    public void CallsAfterTheEndAreNotDroppedInSilence() => Assert.Single(new Wi11Builder().Trap(0x25).End().Fill(1).Fill(2).Check(), found => found.Id == "ASM0010");

    [Fact]
    public void AMistakeInALoopIsReportedOnce() =>
        Assert.Single(Errors(Enumerable.Range(0, 5).Aggregate(new SparcBuilder(), (a, _) => a.Add(O0, 5000, O0))));

    [Fact]
    public void OnlyAWholeWordMayBeGivenAsBits()
    {
        Assert.Equal("ASM1001", Assert.Single(Errors(new Wi11Builder().Add(Wi11Register.R0, Wi11Register.R0, 16))).Id);
        AssertSame("wi11", new Wi11Builder().Add(Wi11Register.R0, Wi11Register.R0, -16).LdLiteral(Wi11Register.R1, 0xFFFF)
            .Fill(0xFFFF).Build(), " ADD R0,R0,#-16\n LD R1,=xFFFF\n .FILL xFFFF");
    }

    [Fact]
    public void ANameIsNotTakenForTheCallersFile() => Assert.Equal(0x3001, new Wi11Builder().Orig(0x3000).Nop().Label("go").Trap(0x25).End("go").Build().Entry);

    [Fact]
    public void TheMachineMustBeOfTheFamily()
    {
        Assert.Equal("sparc-isem", new SparcBuilder("SPARC-ISEM").Nop().Build().Machine);
        Assert.Contains("sparc-isem", Assert.Throws<ArgumentException>(() => new SparcBuilder("wi11")).Message);
        Assert.Throws<ArgumentException>(() => new Wi11Simulator(new SparcBuilder().Nop().Build()));
    }

    [Fact]
    public void AFormThatTheMachineLacksIsAnUnknownInstruction()
    {
        Assert.Empty(Errors(new AsmDsl.Anna.AnnaBuilder("anna-plus").Mul(default, default, default)));
        Assert.Equal("ASM0002", Assert.Single(Errors(new AsmDsl.Anna.AnnaBuilder("anna").Mul(default, default, default))).Id);
    }

    [Fact]
    public void BadOperandsAreReportedAndNeverCrash()
    {
        var huge = Enumerable.Range(0, 100_000).Aggregate((AsmValue)"f", (value, _) => value + value);

        Assert.Equal("ASM0007", Assert.Single(Errors(new SparcBuilder().Label("f").Word(huge))).Id);
        Assert.Equal("ASM0005", Assert.Single(Errors(new SparcBuilder().Word((AsmValue)1 / 0))).Id);
        Assert.Equal("ASM0001", Assert.Single(Errors(new SparcBuilder().Label(" ").Nop())).Id);
        Assert.Equal("ASM1004", Assert.Single(Errors(new SparcBuilder().Lda(O0 + 4, 10, O1))).Id);
        Assert.Throws<ArgumentNullException>(() => new SparcBuilder().Ba(null!));
        Assert.Throws<ArgumentNullException>(() => new SparcBuilder().Word(1, null, 3));
    }

    [Fact]
    public void RegistersHaveTypesAndAliases()
    {
        var machine = new SparcSimulator(new SparcBuilder().Label("f").Retl().Subcc(O0, 1, O0).Build());
        machine.Call("f", 0);

        Assert.Equal((uint.MaxValue, true, machine.Registers.O6), (machine.Registers.O0, machine.Registers.N, machine.Registers.Sp));
        Assert.Equal((Sp, G0, "%o0"), (O6, default, O0.ToString()));
    }

    private static int Line([CallerLineNumber] int line = 0) => line;

    private static IEnumerable<AssemblyDiagnostic> Errors(ProgramBuilder builder) => builder.Check().Where(found => found.Severity == AssemblySeverity.Error);

    private static void AssertSame(string machine, ProgramImage built, string text) =>
        Assert.Equal(new ProgramImage(Assembled.From(machine, text).Image).Segments.Select(segment =>
            segment.GetUnits()), built.Segments.Select(segment => segment.GetUnits()));
}
