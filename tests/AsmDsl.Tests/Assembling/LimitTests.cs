using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Assembling;

/// <summary>The limits that are quick to reach. The rest, and the bounds on time and heap, are in <c>limits.py</c>.</summary>
public sealed class LimitTests
{
    private const int Deep = 20_000, SmallStack = 256 << 10;

    private static readonly Dictionary<string, (string Machine, string Source)> Excesses = new()
    {
        ["brackets"] = ("sparc", ".word " + Times("(") + "1" + Times(")")),
        ["signs"] = ("sparc", ".word " + Times("-") + "1"),
        ["functions"] = ("sparc", ".word " + Times("%lo(") + "1" + Times(")")),
        ["a long sum of unknowns"] = ("sparc", ".word x" + Times("+x") + "\nx = 1"),
        ["definitions in the wrong order"] =
            ("sparc", string.Concat(Enumerable.Range(0, Deep).Select(i => $"a{i} = a{i + 1} + 1\n")) + $"a{Deep} = 0"),
        ["digits"] = ("ram", "LOAD =" + Times("9")),
        ["a macro that uses itself"] = ("sparc", ".macro m\nm\nm\n.endm\nm"),
        ["a Motorola macro that uses itself"] = ("m68000", "M MACRO\n M\n M\n ENDM\n M"),
        ["a SIC macro that uses itself"] = ("sicxe", "M MACRO\n M\n M\n MEND\n M"),
        ["a file that includes itself"] = ("sparc", ".include \"self\"\n.include \"self\""),
        ["a repeat count"] = ("sparc", ".rept 2000000000\nnop\n.endr"),
        ["image size"] = ("sparc", ".skip 0x7000000, 1"),
        ["sections"] = ("sparc", string.Concat(Enumerable.Range(0, Deep).Select(i => $".section s{i}\n"))),
        ["errors"] = ("sparc", Times("?\n")),
    };

    public static TheoryData<string> Kinds => [.. Excesses.Keys];

    public static TheoryData<string> Machines => MachineTableTests.Machines;

    [Theory]
    [MemberData(nameof(Kinds))]
    public void PastALimitComesOneDiagnostic(string kind) =>
        Assert.Single(OnSmallStack(Excesses[kind].Machine, Excesses[kind].Source), found => found.Id == "ASM0007");

    [Theory]
    [MemberData(nameof(Machines))]
    public void DeepOperandsAreAnErrorInEveryDialect(string id)
    {
        var mnemonic = new Encodings(id).Set.Executable.First(form => form.Operands.Count > 0).Mnemonic;

        Assert.All(["(", "[", "-", "1+(", "\"\\"], opener =>
            Assert.Contains(OnSmallStack(id, $" {mnemonic} {Times(opener)}\n"), found => found.Severity == AssemblySeverity.Error));
    }

    [Fact]
    public void JustInsideTheLimitsAllIsWell()
    {
        var chain = string.Concat(Enumerable.Range(0, 100).Select(i => $"a{i} = a{i + 1} + 1\n"));

        Assert.Empty(OnSmallStack("sparc", $".word {Times("(", 250)}a0{Times(")", 250)}\n{chain}a100 = 0"));
    }

    [Fact]
    public void AMistakeDeepInBracketsIsNotReadAgainAtEachLevel() =>
        Assert.Equal("ASM0001", Assert.Single(OnSmallStack("sparc", ".word " + Times("1+2*(", 60) + "?")).Id);

    [Fact]
    public void AMessageStaysShortHoweverLongItsToken() =>
        Assert.InRange(Assert.Single(OnSmallStack("sparc", Times("a"))).Message.Length, 100, 1100);

    private static string Times(string text, int count = Deep) => string.Concat(Enumerable.Repeat(text, count));

    private static IReadOnlyList<AssemblyDiagnostic> OnSmallStack(string machine, string text)
    {
        var source = AssemblySource.FromText("self", text);
        var work = new Task<AssemblyResult>(() => Assembler.Assemble(machine, [source], new AssemblerOptions { Includes = [source] }));
        var thread = new Thread(work.RunSynchronously, SmallStack) { IsBackground = true };
        thread.Start();
        Assert.True(thread.Join(TimeSpan.FromMinutes(2)), "The assembler hangs.");
        return work.Result.Diagnostics;
    }
}
