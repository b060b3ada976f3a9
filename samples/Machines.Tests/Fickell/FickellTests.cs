using System.Text;
using AsmDsl;
using AsmDsl.Fickell;
using static AsmDsl.Fickell.FickellIndexRegister;
using static AsmDsl.Fickell.FickellOperand;
using static AsmDsl.Fickell.FickellRegister;

namespace Machines.Tests.Fickell;

/// <summary>Routines are entered with JLK 7, and a signature names its registers.</summary>
[AsmProgram]
public partial class Table
{
    [Routine]
    [return: InRegister("R1")]
    public partial int Sum([InRegister("XR1")] ReadOnlySpan<int> values, [InRegister("R2")] int count);

    private static void Define(FickellBuilder a) => a
        .Label(nameof(Sum)).Str(R7, "Link")
        .Clr(R1)
        .Label(out var next).Jeq(R2, "Done")
        .Add(R1, Indexed(0, Xr1))
        .Addx(Xr1, Literal(1))
        .Sub(R2, Literal(1))
        .Jmp(next)
        .Label("Done").Ldx(Xr7, "Link")
        .Jmp(Indexed(0, Xr7))
        .Label("Link").Sks(1);
}

public class FickellTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(90817, 25)]
    public void ARoutineInText(int number, int sum) => Assert.Equal(sum, new DigitSum().Total(number));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(60, new Table().Sum([10, -20, 70], 3));

    [Fact]
    public void DataCanBeSetBeforeACall() => Assert.Equal(8, new DigitSum { Radix = 2 }.Total(255));

    [Fact]
    public void TheWholeProgram()
    {
        var run = new DigitSum().Run("1234\n");

        Assert.Equal("sum:      10", run.Output);
        Assert.Equal(7, run.HaltCode);
    }

    [Fact]
    public void ModulesAreAssembledApartLinkedAndDumped()
    {
        var main = Assembler.AssembleObject("fickell", AssemblySource.FromText("main.asm", "Main STT 0,0\n EXT Answer\n LDR 1,Answer\n HLT 0\n END Main"));
        var data = Assembler.AssembleObject("fickell", AssemblySource.FromText("data.asm", "Data STT 2,0\n ENT Answer\nAnswer NUM 42\n END Data"));

        var linked = Assembler.Assemble("fickell", AssemblySource.FromBytes("main.obj", main), AssemblySource.FromBytes("data.obj", data));
        var dumping = new RunOptions { Settings = new Dictionary<string, long> { ["dump"] = 1 } };

        Assert.Contains("2,0000  Answer", linked.GetLoadMap(), StringComparison.Ordinal);
        Assert.Contains("T:000000:60820000:Main", Encoding.ASCII.GetString(linked.GetLoadModule()), StringComparison.Ordinal);
        Assert.Contains("R1=0000002A", new Simulator(linked.GetImageOrThrow(), dumping).Run().Output, StringComparison.Ordinal);
    }
}
