using AsmDsl.Devices;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Devices;

public class SicScreenTests
{
    [Theory]
    [InlineData("sicxe", "+LDCH 0xC000", "+STCH 0xC000", 0)]
    [InlineData("sicxe-sictools", "LDCH @key", "STCH @key", 0xC000)]
    [InlineData("sicxe-sictools", "+LDA 0xBFFE", "+STA 0xBFFE", 0)]
    [InlineData("sicxe-sictools", "+LDA 0xC000\n SHIFTR A,16", "+STA 0xC000", 0)]
    [InlineData("sicxe-sictools+keyboard=0x9000", "LDCH @key", "STCH @key", 0x9000)]
    public void KeysArriveInUpperCaseOnceTheByteIsCleared(string machine, string load, string clear, int address)
    {
        var source = $"poll CLEAR A\n {load}\n COMP #0\n JEQ poll\n WD #1\n COMP #46\n JEQ *\n CLEAR A\n {clear}\n J poll";

        Assert.Equal("AB 1.", Running.Run(machine, $"{source}\nkey WORD {address}", "aB 1.").Output);
    }

    [Fact]
    public void AKeyThatIsPressedReplacesOneThatWasNotCleared()
    {
        var machine = Running.Load("sicxe", "poll +LDCH 0xC000\n +STCH 0xB800\n J poll");
        machine.Type("a");
        machine.RunFor(TimeSpan.FromMilliseconds(50));
        Assert.Equal("A", machine.GetTextRows()[0]);

        machine.PressKey(ConsoleKey.B);
        machine.RunFor(TimeSpan.FromMilliseconds(50));

        Assert.Equal("B", machine.GetTextRows()[0]);
    }

    [Theory]
    [InlineData("sicxe", " +LDX #0xB000\n +LDCH 0x1000,X", "")]
    [InlineData("sicxe", " +LDCH 0xC000", "\n RESB 60000")]
    [InlineData("sicxe+keyboard=0", " +LDCH 0xC000", "")]
    public void OtherProgramsHavePlainMemoryThere(string machine, string load, string data) =>
        Assert.Equal("0x", Running.Run(machine, $"{load}\n ADD #48\n WD #1\n RD #0\n WD #1\n J *{data}", "x").Output);

    [Fact]
    public void TheScreensCanBeMovedAndResized()
    {
        const string Id = "sicxe-sictools+graphics=0x2000+width=8+height=4+text=0x3000+columns=10+rows=2";
        var machine = Running.Load(Id, " LDA #0xF0\n +STCH 0x2009\n LDA #65\n +STCH 0x300B\n J *");

        machine.Run();

        Assert.Equal(("8 by 4 pixels", 0xF00000), (machine.GetPicture().ToString(), machine.GetPicture()[1, 1]));
        Assert.Equal(["", " A"], machine.GetTextRows());
    }

    [Fact]
    public void TheRepaintFlagIsSet120TimesASecond()
    {
        const string Counts = "wait +LDCH 0xB000\n COMP #0\n JEQ wait\n CLEAR A\n +STCH 0xB000\n TIX #0\n J wait";
        var machine = Running.Load("sicxe+frequency=60000", Counts);

        machine.RunFor(TimeSpan.FromMilliseconds(1005));

        Assert.Equal((120, 60_300), (machine.GetRegister<int>("X"), machine.Steps));
    }
}
