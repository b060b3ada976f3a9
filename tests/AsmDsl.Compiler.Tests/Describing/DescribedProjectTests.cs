using System.Globalization;
using AsmDsl.Compiler.Tests.Support;
using AsmDsl.Generator;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Describing;
using AsmDsl.Generator.Planning;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Compiler.Tests.Describing;

/// <summary>A <c>.machine</c> file among a project's additional files.</summary>
public class DescribedProjectTests
{
    private const string Unannotated = "five: ret\n li r0, 5\n";

    [Fact]
    public void ItsIdServesAnnotationsAttributesAndItemMetadata()
    {
        var project = Toy.Project()
            .File("sum.asm", Toy.Sum)
            .File("student.s", Unannotated)
            .CSharp("""[AsmProgram("student.s", Machine = "toy")] partial class Student { [Routine] public partial short Five(); }""")
            .File("listed.asm", Unannotated)
            .Metadata("listed.asm", "Machine", "toy")
            .Metadata("toy.machine", "Machine", "toy");

        var results = project.Evaluate("""(new SumProgram().Sum(10), new Student().Five(), new ListedProgram().Call<short>("five"))""");

        Assert.Equal(((short)55, (short)5, (short)5), results);
    }

    [Fact]
    public void ItsSimulatorHasTypedRegisters() => Assert.Equal((ushort)9, Toy.Project().Run("""
        var machine = new ToySimulator(new ToyBuilder().Add(R1, Sp).Halt().Build());
        machine.Registers.R1 = 4;
        machine.Registers.Sp = 5;
        machine.Step();
        return machine.Registers.Z ? (ushort)0 : machine.Registers.R1;
        """));

    [Fact]
    public void ItsSimulatorAndBuilderRefuseOtherMachines()
    {
        Assert.Throws<ArgumentException>(() => Toy.Project().Evaluate("new ToySimulator(new AsmDsl.Sparc.SparcBuilder().Nop().Build())"));
        Assert.Throws<ArgumentException>(() => Toy.Project().Evaluate("""new ToyBuilder("sparc")"""));
        Assert.Throws<ArgumentException>(() => Toy.Project().Evaluate("""new AsmDsl.Sparc.SparcBuilder("toy")"""));
    }

    [Fact]
    public void AMistakeInItIsReportedThereAndNotInItsPrograms()
    {
        var project = new TestProject().File("toy.machine", Toy.Description.Replace("rd = imm", "rd = imn")).File("sum.asm", Toy.Sum);

        Assert.Equal([$"ASM5002 toy.machine:{PlaceOf("rd = imm", "imm")}"], project.Findings());
        Assert.Equal(project.Findings(), project.LiveFindings());
    }

    [Fact]
    public void ADefineOfABrokenMachineAddsNoErrorOfOurs()
    {
        var project = Toy.Project().File("toy.machine", Toy.Description.Replace("rd = imm", "rd = imn")).CSharp(Toy.Defining("a.Nop();"));

        Assert.StartsWith("ASM5002", Assert.Single(project.Findings(), found => found.StartsWith("ASM", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("wi11", "'wi11' is the id of a built-in machine")]
    [InlineData("m-68000", "M68000Builder, and AsmDsl has one already")]
    [InlineData("program", "ProgramBuilder, and AsmDsl has one already")]
    [InlineData("simulator", "AsmDsl.Simulator, and AsmDsl has a type of that name")]
    [InlineData("toy", "/app/toy.machine already describes a machine 'toy'")]
    [InlineData("t-oy", "'t-oy' gives the C# name TOy, and 'toy' of /app/toy.machine gives Toy")]
    public void AnIdThatIsTakenIsAnErrorOnTheId(string id, string message)
    {
        var project = Toy.Project().File("sum.asm", Toy.Sum).File("other.machine", Toy.Description.Replace("machine toy", $"machine {id}"));

        Assert.Equal(["ASM4002 other.machine:2:9"], project.Findings());
        Assert.Contains(message, project.Build()[0].GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void AMisspeltIdIsToldTheProjectsMachines()
    {
        var error = Assert.Single(Toy.Project().File("sum.asm", Toy.Sum.Replace("@machine toy", "@machine toi")).Build());

        Assert.Contains("did you mean 'toy'; the machines are toy, sparc", error.GetMessage(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void ItsProgramsAreAnalysed() =>
        Assert.Equal(["ASM2001 sum.asm:8:9"], Toy.Project().File("sum.asm", Toy.Sum.Replace("add r0, r1", string.Empty)).LiveFindings());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AReferencedProjectLendsItsMachine(bool listsTheFileToo)
    {
        var project = new TestProject().Reference(Library()).File("sum.asm", Toy.Sum).CSharp(Toy.Usings, "Usings.cs");
        if (listsTheFileToo)
        {
            project.File("toy.machine", Toy.Description);
        }

        Assert.Empty(project.CSharp(Toy.Defining("a.Add(R1, Indexed(2, Sp)).Halt();", "Borrower")).Findings());
        Assert.Equal(2, project.LastRun.GeneratedSources.Length);
        Assert.Equal(["ASM1001 Code.cs:2:10"], project.CSharp(Toy.Defining("a.Li(R0, 128).Halt();", "Borrower")).Findings());
    }

    [Fact]
    public void AnotherMachineWithAReferencedIdIsAnError() => Assert.Equal(
        ["ASM4002 toy.machine:2:9"],
        new TestProject().Reference(Library()).File("toy.machine", Toy.Description.Replace("flag Z", "flags Z, N")).Findings());

    [Fact]
    public void EditingAProgramDoesNotReadTheDescriptionAgain()
    {
        var project = Toy.Project().File("sum.asm", Toy.Sum);
        project.Generate();
        var before = project.LastRun.GeneratedSources.Select(source => source.SourceText).ToList();

        project.File("sum.asm", Toy.Sum + "\nmore: halt").Generate();

        Assert.Equal(IncrementalStepRunReason.Cached, Assert.Single(Outputs(project, Steps.Describe)).Reason);
        var changed = Assert.Single(project.LastRun.GeneratedSources, source => !before.Contains(source.SourceText));
        Assert.StartsWith("SumProgram", changed.HintName);
    }

    [Fact]
    public void EditingCSharpLeavesTheMachineAndItsProgramsCached()
    {
        var project = Toy.Project().File("sum.asm", Toy.Sum).CSharp(Toy.Defining("a.Halt();"));
        project.Generate();

        project.CSharp("class Other { }", "Other.cs").Generate();

        var outputs = project.LastRun.TrackedOutputSteps.SelectMany(step => step.Value).SelectMany(run => run.Outputs);
        Assert.All(outputs, output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void EditingTheDescriptionRedoesItsProgramsAndNoOthers()
    {
        var project = Toy.Project()
            .File("five.asm", "; @machine toy\n" + Unannotated)
            .File("other.asm", Snippets.Adder("1"))
            .CSharp(Toy.Defining("a.Li(R0, 5).Halt();", "Edited"));
        const string Words = "new FiveProgram().Image.Segments[0].GetUnits()[1] + \" \" + new Edited().Image.Segments[0].GetUnits()[0]";
        Assert.Equal($"{0x1005} {0x1005}", project.Evaluate(Words));

        project.File("toy.machine", Toy.Description.Replace("0001 rd 0 imm", "1001 rd 0 imm")).Generate();

        var redone = Assert.Single(Outputs(project, Steps.Assemble), output => output.Reason != IncrementalStepRunReason.Cached);
        Assert.Equal("App.FiveProgram", (((ProgramPlan Plan, AssembledProgram?))redone.Value).Plan.ClassName);
        Assert.Equal($"{0x9005} {0x9005}", project.Evaluate(Words));
    }

    [Fact]
    public void TheAnalyzersAreGivenTheMachineThatTheGeneratorRead()
    {
        var project = Toy.Project();
        var output = project.Generate();
        var read = Assert.Single(((ProjectMachines)Outputs(project, Steps.Describe)[0].Value).Own);

        Assert.Same(read, DescribedLibrary.Of(output.GetTypeByMetadataName("AsmDsl.Toy.ToyBuilder"))!.Machine);
    }

    [Fact]
    public void NothingGeneratedSaysWhereTheDescriptionIs()
    {
        var project = Toy.Project().File("sum.asm", Toy.Sum);
        var image = (ProgramImage)project.Evaluate("new SumProgram().Image")!;

        Assert.Equal("toy.machine", project.Evaluate("ToyMachine.FileName"));
        Assert.Equal("toy.machine", Machines.UserMachines.DescriptionOf(image.Image.Machine)!.Path);
    }

    private static string PlaceOf(string context, string word)
    {
        var lines = Toy.Description.ReplaceLineEndings("\n").Split('\n');
        var line = Array.FindIndex(lines, text => text.Contains(context, StringComparison.Ordinal));
        return FormattableString.Invariant($"{line + 1}:{lines[line].LastIndexOf(word, StringComparison.Ordinal) + 1}");
    }

    private static PortableExecutableReference Library()
    {
        using var stream = new MemoryStream();
        var library = new TestProject().File("toy.machine", Toy.Description).Generate().WithAssemblyName("Library");
        Assert.True(library.Emit(stream, options: new(metadataOnly: true, includePrivateMembers: false)).Success);
        return MetadataReference.CreateFromImage(stream.ToArray());
    }

    private static List<(object Value, IncrementalStepRunReason Reason)> Outputs(TestProject project, string step) =>
        [.. project.LastRun.TrackedSteps[step].SelectMany(run => run.Outputs)];
}
