using AsmDsl.Machines;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Sic;

public class SicRunTests
{
    [Theory]
    [InlineData(" LDA =8388607\n ADD #1", "A", -8388608)]
    [InlineData(" LDA #5\n SUB #7", "A", -2)]
    [InlineData(" LDA =-7\n MUL #3", "A", -21)]
    [InlineData(" LDA =-7\n DIV #2", "A", -3)]
    [InlineData(" LDA #12\n AND #10\n OR #1", "A", 9)]
    [InlineData(" LDA =X'123456'\n LDCH #0xFFF", "A", 0x1234FF)]
    [InlineData(" LDA =X'123456'\n STCH W+1\n LDL W", "L", 0x005600)]
    [InlineData(" LDB #1\n STB W\n LDS W\n STS W\n LDT W\n STT W\n LDX W\n STX W\n LDL W\n STL W\n LDA W\n STA W\n ADD W", "A", 2)]
    [InlineData(" LDA #W\n STA W\n LDT @W\n SUBR A,T", "T", 0)]
    [InlineData(" LDX =-3\n LDA #9\n STA W+3,X\n LDS W", "S", 9)]
    [InlineData(" LDA =-1\n COMP #1\n STSW W\n LDS W", "S", 0x40)]
    [InlineData(" TIX #0", "SW", 0x80)]
    [InlineData(" LDT #1\n TIXR T", "SW", 0)]
    [InlineData(" LDS #2\n LDT #3\n COMPR S,T", "SW", 0x40)]
    [InlineData(" LDS #2\n LDT =-7\n DIVR S,T\n MULR S,T\n ADDR S,T", "T", -4)]
    [InlineData(" LDS =X'C00001'\n SHIFTL S,2", "S", 7)]
    [InlineData(" LDS =X'800000'\n SHIFTR S,16", "S", -128)]
    [InlineData(" LDS #4\n CLEAR S\n RMO PC,T\n ADDR S,T", "T", 7)]
    [InlineData(" JSUB S\n J E\nS LDA #3\n RSUB\nE RMO L,X", "X", 3)]
    [InlineData(" LDA =-7\n FLOAT\n DIVF =F'2'\n FIX", "A", -3)]
    [InlineData(" LDF =F'1.5'\n ADDF =F'0.75'\n MULF #4\n SUBF =F'1'\n FIX", "A", 8)]
    [InlineData(" LDF =F'-0.5'\n COMPF =F'0.25'", "SW", 0x40)]
    [InlineData(" LDF =X'404100000000'\n NORM\n STF W\n LDA W", "A", 0x401800)]
    [InlineData(" LDF =X'404100000000'\n STF W\n LDA W", "A", 0x404100)]
    public void InstructionsLeaveThisInARegister(string body, string register, int expected) => Assert.All(Running.Tiers, tier =>
    {
        var machine = Running.Load("sicxe", $"{body}\n J *\nW RESW 2", new RunOptions { Tiering = tier });
        machine.Run();
        Assert.Equal(expected, machine.GetRegister<int>(register));
    });

    [Theory]
    [InlineData("JLT", "<")]
    [InlineData("JEQ", "=")]
    [InlineData("JGT", ">")]
    [InlineData("J", "<=>")]
    public void JumpsTestTheConditionCode(string jump, string taken) =>
        Assert.Equal(taken, string.Concat("<=>".Where((_, i) => Running.Run("sicxe", $" LDA #{i}\n COMP #1\n {jump} E\n WD #1\nE J E").Output.Length == 0)));

    [Theory]
    [InlineData("H J H", 1)]
    [InlineData(" RSUB", 1)]
    [InlineData(" STL R\n JSUB S\n J @R\nS RSUB\nR RESW 1", 4)]
    [InlineData(" LDX #3\n J 0,X", 2)]
    [InlineData(" JLT *\n JEQ *", 2)]
    public void ProgramsHaltAfterSoManySteps(string source, int steps) => Assert.Equal(steps, Running.Run("sicxe", source).Steps);

    [Theory]
    [InlineData(" DIV #0", FaultKind.DivideByZero)]
    [InlineData(" DIVR S,A", FaultKind.DivideByZero)]
    [InlineData(" DIVF =F'0'", FaultKind.DivideByZero)]
    [InlineData(" LDF =F'1e300'\n MULF =F'1e300'", FaultKind.FloatingPoint)]
    [InlineData(" +LDA 0xFFFFE", FaultKind.InvalidAddress)]
    [InlineData(" LDX =-1\n STCH 0,X", FaultKind.InvalidAddress)]
    [InlineData(" RD #0xF1", FaultKind.InvalidAddress)]
    [InlineData(" WD #0", FaultKind.InvalidAddress)]
    [InlineData(" SVC 1", FaultKind.UnhandledTrap)]
    [InlineData(" SIO", FaultKind.PrivilegedInstruction)]
    [InlineData(" LPS 0", FaultKind.PrivilegedInstruction)]
    [InlineData(" BYTE X'FC0000'", FaultKind.IllegalInstruction)]
    [InlineData(" BYTE X'036000'", FaultKind.IllegalInstruction)]
    public void Faults(string source, FaultKind kind) => Assert.Equal(kind, Running.Fault("sicxe", source + "\n J *").Kind);

    [Fact]
    public void TheStandardStreamsAreDevicesZeroToTwo()
    {
        var run = Running.Run("sicxe", "L TD #0\n JEQ E\n RD #0\n WD #1\n J L\nE RD #0\n ADD #33\n WD #2\n J *", "hi");

        Assert.Equal(("hi", "!"), (run.Output, run.Error));
    }

    [Fact]
    public void SicToolsKeepsFullPrecisionInF()
    {
        const string Source = " LDF #1\n DIVF #3\n MULF #3\n FIX\n ADD #48\n WD #1\n J *";

        Assert.Equal(("1", "0"), (Running.Run("sicxe-sictools", Source).Output, Running.Run("sicxe", Source).Output));
    }

    [Fact]
    public void BecksFloatsAreTheirFractionTimesAPowerOfTwo() => Gen.Select(Gen.Bool, Gen.Int[0, 2047], Gen.Long[1L << 35, (1L << 36) - 1]).Check(
        20_000,
        sample =>
        {
            var (isNegative, exponent, fraction) = sample;
            var convention = MachineCatalogue.Find("sicxe")!.Convention;
            var (bits, number) = ((ulong)((isNegative ? 1L << 47 : 0) | ((long)exponent << 36) | fraction),
                Math.ScaleB(isNegative ? -fraction : fraction, exponent - 1024 - 36));
            Assert.Equal((number, bits), (convention.DecodeReal(bits, 48), convention.EncodeReal(number, 48)));
        });

    [Fact]
    public void ObjectProgramsOfTheStandardModelRunOnTheXe()
    {
        var program = ObjectFiles.Assemble("sic", "P START 1000\nL LDCH T,X\n WD D\n TIX N\n JLT L\n RSUB\nT BYTE C'abc'\nD BYTE 1\nN WORD 3\n END L");

        Assert.Equal("abc", new Simulator(ObjectFiles.Link("sicxe", program).GetImageOrThrow()).Run().Output);
    }
}
