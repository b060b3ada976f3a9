using AsmDsl.Cli;
using AsmDsl.Cli.Debugging;
using AsmDsl.Cli.Running;
using AsmDsl.Machines;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Cli;

public sealed class TimelineTests : IDisposable
{
    private readonly Shell shell = new();
    private readonly DebugConsole console;
    private readonly ProgramFolder folder;

    public TimelineTests()
    {
        console = new DebugConsole(new Terminal(shell.Open(Stream.Null), shell.Open(Stream.Null), shell.Open(Stream.Null)));
        folder = new ProgramFolder(shell.Files.Folder, 0, Assert.Fail);
    }

    public static TheoryData<string> Machines => [.. MachineCatalogue.Ids.Where(id => HotLoop(id) is not null)];

    public void Dispose()
    {
        console.Dispose();
        folder.Dispose();
        shell.Dispose();
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void GoingBackGivesTheStateOfAPlainRun(string machine)
    {
        var image = new ProgramImage(HotLoop(machine)!.Load().Program.Image);
        var timeline = Start(image);
        timeline.Advance(700_000, null);
        foreach (var step in (long[])[699_999, 530_001, 7])
        {
            timeline.GoBack(step);

            var plain = new Simulator(image, new RunOptions { StepLimit = step });
            Assert.Equal(FaultKind.StepLimit, Assert.Throws<MachineFaultException>(() => plain.Run()).Kind);
            Assert.Equal(StateOf(plain), StateOf(timeline.Simulator));
        }
    }

    [Fact]
    public void ACheckpointKeepsInputPushedBackCharactersAndEdits()
    {
        var timeline = Start(Assembler.Assemble("sparc", """
            main:   save %sp, -96, %sp
            next:   call getchar
                     nop
                    set stdin, %o1
                    call ungetc
                     ld [%o1], %o1
                    set 100000, %l0
            wait:   deccc %l0
                    bne wait
                     nop
                    call getchar
                     nop
                    call putchar
                     add %o0, %l1, %o0
                    ba,a next
            """).GetImageOrThrow());
        timeline.EditInput(input => input.AppendLine("abcdefgh"));
        timeline.Advance(400_000, null);
        timeline.Edit(machine => machine.SetRegister("%l1", -32));
        timeline.Advance(1_200_000, null);
        Assert.Equal("aBCDE"u8, console.Written);

        timeline.GoBack(1_100_000);
        Assert.Equal("aBC"u8, console.Written);
        timeline.Advance(800_000, null);

        Assert.Equal("aBCDEF"u8, console.Written);
    }

    [Fact]
    public void ReversingSearchesPastCheckpoints()
    {
        var timeline = Start(Assembler.Assemble("ram", "LOAD =9\nSTORE 1\ntop: JUMP top\n").GetImageOrThrow());
        var points = new StopPoints();
        points.Add(new MemoryWatch(string.Empty, 1, 1, OnRead: false));
        timeline.Advance(600_000, null);

        Assert.Contains("writes 9 over 0", timeline.Reverse(points)?.Message);
        Assert.Equal(1, timeline.Steps);
    }

    [Fact]
    public void AnInterruptPausesARunThatHasNoEnd()
    {
        var timeline = Start(Assembler.Assemble("ram", "top: JUMP top\n").GetImageOrThrow());

        timeline.Advance(long.MaxValue, new Lookout(new StopPoints(), processor =>
        {
            console.IsInterrupted = processor.Steps >= 1000;
            return false;
        }));

        Assert.InRange(timeline.Steps, 1000, 10_000);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheScreenFitsAndMarksChangesWithOrWithoutColour(bool hasColor)
    {
        var source = AssemblySource.FromText("p.s", $"main:\tmov 42, %l3\n\tld [%sp], %o0 ! {new string('x', 200)}\n{string.Concat(Enumerable.Repeat("nop\n", 40))}");
        var image = Assembler.Assemble("sparc", source).GetImageOrThrow();
        var program = new Debuggee(Start(image), new CodeView(image.Image, [source]), console);
        program.Timeline.Advance(1, null);
        program.RefreshRegisters();

        var screen = Screen.Draw(program, "[red]\e[2J"u8, hasColor, width: 80, height: 24);

        Assert.Equal(hasColor, screen.Contains('\e'));
        Assert.Contains("*%l3 0000002A", screen);
        Assert.Contains("=>    2          ld [%sp], %o0", screen);
        Assert.Contains("[red]?[2J", screen);
        Assert.InRange(screen.Count('\n'), 15, 21);
    }

    private static SampleProgram? HotLoop(string machine) =>
        SamplePrograms.Own(machine).FirstOrDefault(sample => sample.Paths[0].Contains("Benchmarks", StringComparison.Ordinal));

    private static List<string> StateOf(Simulator machine) =>
    [
        $"{machine.Steps} {machine.Cycles} {machine.Pc} {machine.Processor.PendingTarget} {machine.Processor.CallDepth}",
        .. RegisterState.ReadAll(machine.Processor).Select(state => state.ToString()),
        .. machine.Processor.Memory(machine.Processor.Machine.DataSpace).WrittenPages.OrderBy(page => page.Key)
            .Select(page => $"{page.Key} {Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(page.Value))}"),
    ];

    private Timeline Start(ProgramImage image) => new(image, new RunOptions(), console, new DraftFiles(folder));
}
