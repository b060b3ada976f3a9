using AsmDsl;

namespace Machines.Tests.Sparc;

public class ElfFileTests
{
    [Fact]
    public void AnObjectFileIsLinkedIntoAnExecutable()
    {
        var part = Assembler.AssembleObject("sparc", AssemblySource.FromText("seven.s", ".global seven\nseven: retl\n mov 7, %o0"));
        var main = AssemblySource.FromText("main.s", ".global main\nmain: b seven\n nop");

        var executable = Assembler.Assemble("sparc", main, AssemblySource.FromBytes("seven.o", part)).GetLoadModule();

        var image = Assembler.Assemble("sparc", AssemblySource.FromBytes("a.out", executable)).GetImageOrThrow();
        Assert.Equal(7, new Simulator(image).Run().ExitCode);
    }
}
