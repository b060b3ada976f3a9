using AsmDsl.Compiler.Tests.Support;
using AsmDsl.Generator;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using Microsoft.CodeAnalysis;
using static AsmDsl.Compiler.Tests.Support.Snippets;

namespace AsmDsl.Compiler.Tests.Generating;

public class IncrementalTests
{
    private const string Declarations = """
        [AsmProgram("bound.s", "linked.s", Machine = "sparc")] partial class Bound { [Routine] public partial int F(); }
        [AsmProgram] partial class Defined { static void Define(AsmDsl.Sparc.SparcBuilder a) => a.Retl().Nop(); }
        """;

    private readonly TestProject project = new TestProject()
        .File("alone.asm", Adder("1"))
        .File("includer.asm", Adder("STEP") + ".include \"step.inc\"\n")
        .File("step.inc", "STEP = 2\n")
        .File("bound.s", "f: ba g\n nop\n")
        .File("linked.s", ".global g\ng: retl\n nop\n")
        .CSharp(Declarations);

    public IncrementalTests() => project.Generate();

    [Fact]
    public void EditingOtherCSharpLeavesEveryStepCached()
    {
        project.CSharp("class Other { }", "Other.cs").Generate();

        Assert.All([Steps.ReadFile, Steps.Plan, Steps.Assemble, Steps.Emit], step => Assert.All(Outputs(step), output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason)));
        Assert.All(project.LastRun.TrackedOutputSteps.SelectMany(step => step.Value).SelectMany(run => run.Outputs), output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void EditingADeclarationAssemblesNothing()
    {
        project.CSharp("\n\n" + Declarations.Replace("int F()", "uint F(int n)")).Generate();

        Assert.Empty(Reassembled());
        Assert.Equal(7u, project.Evaluate("new Bound().F(7)"));
    }

    [Theory]
    [InlineData("alone.asm", SparcHeader, "App.AloneProgram")]
    [InlineData("step.inc", "STEP = 3\n", "App.IncluderProgram")]
    [InlineData("linked.s", ".global g\ng: retl\n clr %o0\n", "Bound")]
    public void EditingAFileRerunsOnlyTheProgramThatUsesIt(string file, string text, string user)
    {
        project.File(file, text).Generate();

        Assert.Equal([user], Reassembled());
        Assert.Single(Outputs(Steps.ReadFile), output => output.Reason != IncrementalStepRunReason.Cached);
        Assert.Single(Outputs(Steps.Emit), output => output.Reason != IncrementalStepRunReason.Cached);
    }

    [Fact]
    public void AnEditedIncludeChangesTheImage() => Assert.Equal(31, project.File("step.inc", "STEP = 30\n").Evaluate("new IncluderProgram().Add(1)"));

    [Fact]
    public void AddingAMissingIncludeMendsItsUser()
    {
        Assert.Equal(["ASM0006 alone.asm:5:10"], project.File("alone.asm", Adder("1") + ".include \"late.inc\"\n").Findings());
        Assert.Empty(project.File("late.inc", string.Empty).Findings());
        Assert.Equal(["App.AloneProgram"], Reassembled());
    }

    [Fact]
    public void TheAnalyzerIsGivenWhatTheGeneratorAssembled()
    {
        var files = ProjectFiles.Read(project.Options, project.Compilation);

        var again = Planner.Plan(files, []).Select(plan => FileProgram.For(plan, files)!.Assemble(new CancellationToken(canceled: true)));

        Assert.Equal(Outputs(Steps.Assemble).Take(2).Select(output => Assembled(output.Value).Program), again);
    }

    [Fact]
    public void ACancelledRunLeavesNothingBehind()
    {
        project.File("alone.asm", Adder("5"));
        var files = ProjectFiles.Read(project.Options, project.Compilation);
        var program = FileProgram.For(Planner.Plan(files, []).First(), files)!;

        Assert.ThrowsAny<OperationCanceledException>(() => program.Assemble(new CancellationToken(canceled: true)));

        Assert.Equal(6, project.Evaluate("new AloneProgram().Add(1)"));
    }

    private static (ProgramPlan Plan, AssembledProgram? Program) Assembled(object output) => ((ProgramPlan, AssembledProgram?))output;

    private List<(object Value, IncrementalStepRunReason Reason)> Outputs(string step) => [.. project.LastRun.TrackedSteps[step].SelectMany(run => run.Outputs)];

    private string[] Reassembled() =>
        [.. Outputs(Steps.Assemble).Where(output => output.Reason != IncrementalStepRunReason.Cached).Select(output => Assembled(output.Value).Plan.ClassName)];
}
