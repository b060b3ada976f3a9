using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Assembling;

public sealed class AssemblerTests
{
    [Fact]
    public void ErrorsLeaveNoImage()
    {
        var result = Assembler.Assemble("sparc", "f: retl\n add %o0, 4096, %o0\n");

        Assert.False(result.Succeeded);
        Assert.Equal("ASM1001", Assert.Single(Assert.Throws<AssemblyException>(result.GetImageOrThrow).Diagnostics).Id);
    }

    [Fact]
    public void WarningsComeWithAnImage()
    {
        var result = Assembler.Assemble("sparc", "f: retl\n");

        Assert.NotNull(result.Image);
        Assert.Contains(result.Diagnostics, found => found.Id == "ASM2001");
    }

    [Fact]
    public void AnUnknownMachineIsTheCallersMistake()
    {
        var thrown = Assert.Throws<ArgumentException>(() => Assembler.Assemble("sprac", ""));

        Assert.Contains("did you mean 'sparc'", thrown.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void IncludesAreFoundBesideTheIncludingSourceAndKeepTheirOwnLines()
    {
        var options = new AssemblerOptions
        {
            Includes = [AssemblySource.FromText("lib/a.s", ".include \"../B.S\""), AssemblySource.FromText("b.s", "\n.byte 300")],
        };

        var result = Assembler.Assemble("sparc", [AssemblySource.FromText("main.s", ".include \"lib/a.s\"")], options);

        Assert.Equal(new SourceLocation("b.s", 2, 7, 3), Assert.Single(result.Diagnostics).Location);
    }

    [Fact]
    public void OnlyFilesFromDiskIncludeFromDisk()
    {
        using var workspace = new Workspace();
        Directory.CreateDirectory(workspace.PathOf("Lib"));
        workspace.Write("Lib/Values.inc", ".byte 42");
        workspace.Write("main.s", ".include \"lib\\\\values.INC\"");

        Assert.Equal([42], Assembler.AssembleFiles("sparc", workspace.PathOf("main.s")).GetImageOrThrow().Segments[0].GetUnits());
        var onDisk = workspace.PathOf("Lib/Values.inc").Replace('\\', '/');
        Assert.Equal("ASM0006", Assert.Single(Assembler.Assemble("sparc", $".include \"{onDisk}\"").Diagnostics).Id);
        Assert.Throws<FileNotFoundException>(() => Assembler.AssembleFiles("sparc", workspace.PathOf("none.s")));
    }

    [Fact]
    public void ObjectFilesStandWhereSourceDoes()
    {
        var image = Assembler.Assemble("wi11", AssemblySource.FromText("a.obj", "HPROG  30000001\nT3000F025\nE3000\n")).GetImageOrThrow();

        Assert.Equal((0x3000, 0xF025), (image.Entry, Assert.Single(image.Segments[0].GetUnits())));
    }

    [Fact]
    public void TheLoadAddressMovesTheProgram()
    {
        var options = new AssemblerOptions { LoadAddress = 0x4000 };

        var result = Assembler.Assemble("sparc", [AssemblySource.FromText("a.s", "a: .word a")], options);

        Assert.Equal(0x4000, result.Image!.Symbols["a"]);
    }

    [Fact]
    public void CancellationStopsTheWork()
    {
        var source = AssemblySource.FromText("a.s", "nop");
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => Assembler.Assemble("sparc", [source], new AssemblerOptions(), cancelled));
    }
}
