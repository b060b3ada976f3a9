using AsmDsl;
using AsmDsl.Pebble;
using static AsmDsl.Pebble.PebbleRegister;

namespace OwnMachine.Tests;

public class PebbleTests
{
    [Fact]
    public void TheRoutineMultiplies() => Assert.Equal(42, new MultiplyProgram().Times(6, 7));

    [Fact]
    public void TheProgramPrintsTheProduct() => Assert.Equal("-15\n", new MultiplyProgram().Run("-3 5").Output);

    [Fact]
    public void TheRoutineKeepsToTheConvention() =>
        Assert.Equal(0, new MultiplyProgram(new RunOptions { Checked = true }).Times(9, 0));

    [Fact]
    public void TheBuilderKnowsTheInstructions()
    {
        var image = new PebbleBuilder().Li(R1, 20).Addi(R1, 22).Out(R1).Halt().Build();

        Assert.Equal("42\n", new Simulator(image).Run().Output);
    }
}
