using AsmDsl;
using AsmDsl.Mote;
using static AsmDsl.Mote.MoteRegister;
using static AsmDsl.Mote.MoteSource;

namespace Machines.Tests.Described;

[AsmProgram]
public partial class Scaler
{
    [Routine]
    public partial short TimesEight(short n);

    private static void Define(MoteBuilder a)
    {
        a.Label("times_eight");
        for (var i = 0; i < 3; i++)
        {
            a.Add(R0, R0);
        }

        a.Ret();
    }
}

// docs/machines-in-csharp.md shows this code.
public class MoteTests
{
    [Fact]
    public void AFileAndADefineMakeClasses()
    {
        Assert.Equal(55, new TriangleProgram().Triangle(10));
        Assert.Equal(40, new Scaler().TimesEight(5));
    }

    [Fact]
    public void TheBuilderWorksAtRunTime()
    {
        ProgramImage image = new MoteBuilder().Mov(R1, Immediate(7)).Add(R0, R1).Halt().Build();
        var machine = new MoteSimulator(image);
        machine.Registers.R0 = 5;

        machine.Step();
        machine.Step();

        Assert.Equal(12, machine.Registers.R0);
    }

    [Fact]
    public void TextIsAssembledAtRunTime()
    {
        AssemblyResult result = Assembler.Assemble(MoteMachine.Description, "mov r0, #1\nhalt");

        Assert.Equal([0x1201, 0x0000], result.GetImageOrThrow().Segments[0].GetUnits());
    }

    [Fact]
    public void ADescriptionIsReadAtRunTime()
    {
        const string Text = """
            format 1
            machine one "A machine that can only stop"
            memory mem: 16 cells of 8 bits
            register a: 8 bits
            instructions
                stop | 0xFF | Ends the run with status 3. | halt 3
            """;

        MachineDescription machine = MachineDescription.Parse(Text, "one.machine");
        ProgramImage image = Assembler.Assemble(machine, "stop").GetImageOrThrow();

        Assert.Equal(3, new Simulator(image).Run().ExitCode);
    }
}
