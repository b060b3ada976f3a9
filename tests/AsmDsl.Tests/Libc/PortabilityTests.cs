using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Libc;

/// <summary>The C library and the Unix calls under conventions other than SPARC's, run on the state of a little-endian MIPS.</summary>
public class PortabilityTests
{
    private const string Data = """
        .data
        format: .asciiz "%.1f %d %lld"
        text:   .asciiz "258 2.5"
        wanted: .asciiz "%d %lf"
        name:   .asciiz "log"
        .align 3
        cells:  .space 16
        """;

    private readonly Simulator machine = Running.Load("mips", Data);

    private Processor State => machine.Processor;

    private MemorySpace Memory => State.Image.Machine.DataSpace;

    private CConvention O32 => (CConvention)State.Image.Machine.Convention;

    [Fact]
    public void AVariadicDoubleTakesAnAlignedPairOfIntegerRegisters()
    {
        // 2.5 is 0x4004000000000000. It skips $a1, and the long long skips a word of the stack.
        Set("$a0", Label("format"));
        Set("$a2", 0);
        Set("$a3", 0x40040000);
        Set("$sp", Get("$sp") - 32);
        State.Store(Memory, Get("$sp") + 16, 7, 4);
        State.Store(Memory, Get("$sp") + 24, (1UL << 32) + 2, 8);

        Call("printf", O32);

        Assert.Equal("2.5 7 4294967298", machine.Output);
        Assert.Equal(16UL, Get("$v0"));
    }

    [Fact]
    public void FixedDoublesAndTheirResultUseFloatingPointRegisters()
    {
        // 2 to the power 3 is 8.
        Set("$f13", 0x40000000);
        Set("$f15", 0x40080000);

        var service = Call("pow", O32);

        Assert.Equal((0x40200000UL, 0UL), (Get("$f1"), Get("$f0")));
        Assert.Equal(["$f13", "$f12", "$f15", "$f14"], service.Reads.Select(register => register.Name));
    }

    [Fact]
    public void ResultsAreStoredInTheMachinesByteOrder()
    {
        Set("$a0", Label("text"));
        Set("$a1", Label("wanted"));
        Set("$a2", Label("cells"));
        Set("$a3", Label("cells") + 8);

        Call("sscanf", O32);

        var bytes = Enumerable.Range(0, 16).Select(i => (int)State.Load(Memory, Label("cells") + (ulong)i));
        Assert.Equal([2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x04, 0x40], bytes);
    }

    [Fact]
    public void AFloatInAWidePlaceIsHeldAsADouble()
    {
        Set("$sp", Label("cells"));
        State.Store(Memory, Label("cells"), (ulong)BitConverter.DoubleToInt64Bits(6.25), 8);

        Call("sqrtf", new WideFloatConvention(O32));

        Assert.Equal(BitConverter.SingleToUInt32Bits(2.5f), Get("$f0"));
    }

    [Fact]
    public void ASystemHasItsOwnCallNumbersAndFlags()
    {
        var calls = new SystemCallTable(Named("$v0"), exits: [4001], [(4005, "open", SystemCalls.Open)]);
        Set("$v0", 4005);
        Set("$a0", Label("name"));

        // Linux's O_WRONLY, and then that with O_CREAT and O_EXCL.
        Set("$a1", 0x01);
        Assert.Equal(-2, Run());
        Set("$a1", 0xC1);
        Assert.Equal(3, Run());
        Assert.Equal(-17, Run());

        Set("$v0", 5);
        Assert.Equal("there is no system call 5; $v0 may be 4001 (exit) or 4005 (open)", Assert.Throws<MachineFault>(() => Run()).Message);

        long? Run() => calls.Run(new HostCall(State, O32));
    }

    [Theory]
    [InlineData(true, 0x08D5)]
    [InlineData(false, 0xD508)]
    public void TheTableOfCharacterClassesFollowsTheByteOrder(bool isBigEndian, int expected)
    {
        var fromZero = CCharacters.TableOf("__ctype_b_loc", isBigEndian)!.Split(' ')[^1].Split(',');

        // glibc's entry for A: upper, alpha, xdigit, print, graph and alnum.
        Assert.Equal(expected.ToString(System.Globalization.CultureInfo.InvariantCulture), fromZero['A']);
    }

    /// <summary>Stored images hold these numbers. They are those of release 0.1.0.</summary>
    [Theory]
    [InlineData("printf", 1)]
    [InlineData("strlen", 36)]
    [InlineData("tolower", 61)]
    [InlineData("exit", 75)]
    [InlineData("sqrt", 100)]
    [InlineData("__muldi3", 117)]
    [InlineData("__assert_fail", 137)]
    public void FunctionsKeepTheirNumbers(string name, int number) => Assert.Equal(number, CLibrary.NumberOf(name));

    private Service Call(string name, CConvention convention)
    {
        var service = CLibrary.ServiceFor(CLibrary.NumberOf(name)!.Value, convention)!;
        service.Run(State, 0, 0);
        return service;
    }

    private Register Named(string name) => State.Image.Machine.Registers.All.First(register => register.Name == name);

    private ulong Label(string name) => (ulong)machine.Image.Symbols[name];

    private ulong Get(string register) => State[Named(register)];

    private void Set(string register, ulong value) => State[Named(register)] = value;

    /// <summary>Passes each argument in 64 bits of the stack.</summary>
    private sealed class WideFloatConvention(CConvention usual) : CConvention
    {
        public override Register StackPointer => usual.StackPointer;

        public override ValuePlaces NextArgument(ref ArgumentCursor cursor, ValueShape shape)
        {
            var place = Place.OnStack(cursor.StackBytes, 64);
            cursor.StackBytes += 8;
            return new ValuePlaces(place);
        }

        public override ValuePlaces PlacesOfResult(ValueShape shape) => usual.PlacesOfResult(shape);

        public override ulong CallSite(IMachineState state) => usual.CallSite(state);

        public override void Link(IrBuilder e, ulong returnAddress) => usual.Link(e, returnAddress);

        public override Value Unlink(IrBuilder e) => usual.Unlink(e);

        public override (ulong Start, ulong Length) Scratch(Image image) => usual.Scratch(image);

        protected override int FrameBytes(ArgumentCursor used) => used.StackBytes;
    }
}
