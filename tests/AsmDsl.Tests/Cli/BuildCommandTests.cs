using System.Text.Json;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Cli;

public sealed class BuildCommandTests
{
    private const string Words = "P .ORIG x3000\nGo TRAP x25\n .BLKW #1\n .FILL x1234\n .END Go\n";

    [Fact]
    public void JsonHasAUnitForEachAddress()
    {
        using var shell = new Shell().With("a.asm", Words);

        Assert.Equal(
            (0, """{"machine":"wi11","entry":12288,"segments":[{"name":"P","address":12288,"units":[61477,0,4660]}],"symbols":{"Go":12288}}""" + "\n", ""),
            shell.Run("build -m wi11 --format json -o - ~/a.asm"));
    }

    [Fact]
    public void JsonKeepsEveryDigitOfLargeIntegers()
    {
        using var shell = new Shell().With("a.asm", "big := -123456789012345678901234567890\nhlt\n");

        var segments = JsonElement.Parse(shell.Run("build -m hram0 --format json -o - ~/a.asm").Output).GetProperty("segments");

        Assert.Equal("[-123456789012345678901234567890]", segments[1].GetProperty("units").GetRawText());
    }

    [Fact]
    public void TheExtensionChoosesTheFormat()
    {
        using var shell = new Shell().With("a.asm", Words);

        Array.ForEach(["a.bin", "a.hex", "a.o"], name => Assert.Equal(0, shell.Run($"build -m wi11 -o ~/{name} ~/a.asm").Status));

        Assert.Equal([0xF0, 0x25, 0, 0, 0x12, 0x34], File.ReadAllBytes(shell.Files.PathOf("a.bin")));
        Assert.Equal(":06600000F025000012343F\n:040000050000600097\n:00000001FF\n", shell.Read("a.hex"));
        Assert.StartsWith("HP     30000003\nT3000F025\n", shell.Read("a.o"), StringComparison.Ordinal);
    }

    [OracleFact("sparc64-linux-gnu-objcopy")]
    public void ObjcopyReadsOurHexAsOurBin()
    {
        using var shell = new Shell().With("a.s", "main: .rept 20\n.word .\n.endr\n.data\n.ascii \"end\"\n");
        Array.ForEach(["a.bin", "a.hex"], name => shell.Run($"build -m sparc --load-address 0x1FFE8 -o ~/{name} ~/a.s"));

        shell.Files.Check("sparc64-linux-gnu-objcopy", "-I", "ihex", "-O", "binary", "a.hex", "b.bin");

        Assert.Equal(File.ReadAllBytes(shell.Files.PathOf("b.bin")), File.ReadAllBytes(shell.Files.PathOf("a.bin")));
    }

    [Theory]
    [InlineData("build -m wi11 -o ~/out --map ~/map ~/bad.asm", 1)]
    [InlineData("build -m wi11 -o ~/out --listing ~/nowhere/list ~/a.asm", 2)]
    [InlineData("build -m wi11 -o ~/out --listing ~/a.asm ~/a.asm", 2)]
    [InlineData("build -m ram --format bin -o ~/out ~/a.ram", 1)]
    public void AFailedBuildTouchesNoFile(string command, int status)
    {
        using var shell = new Shell().With("a.asm", Words).With("bad.asm", " ADD R0\n").With("a.ram", "HALT\n").With("out", "old");

        Assert.Equal(status, shell.Run(command).Status);

        Assert.Equal(("old", Words, 4), (shell.Read("out"), shell.Read("a.asm"), Directory.GetFiles(shell.Files.Folder).Length));
    }

    [Fact]
    public void ObjectFilesAreLinkedLaterAndThenRun()
    {
        using var shell = new Shell()
            .With("a.asm", "A .ORIG\n .EXT Msg\n .MAIN\n LEA R0,Msg\n TRAP x22\n TRAP x25\n .END\n")
            .With("b.asm", "B .ORIG\n .ENT Msg\nMsg .STRZ \"hi\"\n .END\n");
        Array.ForEach(["a", "b"], name => Assert.Equal((0, "", ""), shell.Run($"build -m wi11 -o ~/{name}.obj ~/{name}.asm")));

        var alone = shell.Run("link -m wi11 -o ~/all.obj ~/a.obj");
        var linked = shell.Run("link -m wi11 --load-address 0x400 -o ~/all.obj --map - ~/a.obj ~/b.obj");

        Assert.Matches(@"^a\.obj\(\d+,\d+\): error ASM0003: 'Msg'", alone.Error);
        Assert.Contains("0403  Msg", linked.Output, StringComparison.Ordinal);
        Assert.Equal((0, "hi", ""), shell.Run("run -m wi11 ~/all.obj"));
    }

    [Fact]
    public void DisassemblyNamesItsMachineAndBuildsTheSame()
    {
        using var shell = new Shell().With("a.asm", Words);
        shell.Run("build -m wi11 -o ~/a.obj ~/a.asm");

        Assert.Equal((0, "", ""), shell.Run("disasm -m wi11 -o ~/b.asm ~/a.obj"));

        Assert.Equal(shell.Run("build -m wi11 --format hex -o - ~/a.asm"), shell.Run("build --format hex -o - ~/b.asm"));
    }
}
