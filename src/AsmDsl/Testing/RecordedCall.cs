using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>One call, as things stood at the routine's first instruction.</summary>
public sealed class RecordedCall
{
    private const int MostArguments = 10;

    private readonly Processor processor;
    private readonly ulong site;
    private readonly Dictionary<Register, RawValue> registers = [];
    private readonly RawValue[] arguments;

    internal RecordedCall(Processor processor, ulong site)
    {
        this.processor = processor;
        this.site = site;
        Address = (long)processor.Pc;
        Depth = processor.CallDepth;
        foreach (var register in processor.Machine.Registers.All)
        {
            if (register.Role is RegisterRole.General or RegisterRole.Float)
            {
                registers[register] = RawValue.Of(processor, processor.Peek(register), register.Width);
            }
        }

        var stack = processor.Machine.Convention.StackPointer is { } pointer ? processor.Peek(pointer) : 0;
        var words = processor.Program.Memo(typeof(RecordedCall), PlanWords);
        arguments = Array.ConvertAll(words, word => RawValue.Of(processor, word.Read(processor, stack), word.Shape.Width));
    }

    /// <summary>The routine's address.</summary>
    public long Address { get; }

    /// <summary>The label at that address, or else the address as an offset from one or in hex.</summary>
    public string Routine => new StateFormatter(processor).Place(processor.Machine.CodeSpace, (ulong)Address);

    /// <summary>The calls under way, this one included: 1 for a call made by the routine under test.</summary>
    public int Depth { get; }

    /// <summary>The call instruction.</summary>
    public CallFrame Caller => new StateFormatter(processor).FrameAt(site);

    /// <summary>An integer argument, counted from 0, where the machine's convention puts it if every argument is one word.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// It is past the tenth, or the machine has no convention; use <see cref="GetRegister"/> then.
    /// </exception>
    public T GetArgument<T>(int index)
    {
        if (index < 0 || index >= arguments.Length)
        {
            var message = $"{arguments.Length} arguments are recorded on {processor.Machine.Id}; name a register instead.";
            throw new ArgumentOutOfRangeException(nameof(index), index, message);
        }

        return arguments[index].As<T>(processor);
    }

    /// <summary>What a general or floating-point register held.</summary>
    public T GetRegister<T>(string name) => registers.TryGetValue(RegisterNames.Require(processor.Machine, name), out var value)
        ? value.As<T>(processor)
        : throw new ArgumentException($"'{name}' is not a general or floating-point register.", nameof(name));

    /// <summary>The routine and its caller's line.</summary>
    public override string ToString() => $"{Routine} from {Caller.Location}";

    internal bool IsTo(string label) => processor.Image.FindSymbol(label)?.Value == Address;

    /// <summary>Where the convention puts the longest list of one-word arguments that it can pass.</summary>
    private static Passing[] PlanWords(SharedProgram program, Type _)
    {
        var word = new ValueShape(program.Machine.Convention.WordWidth);
        var plan = Enumerable.Range(1, MostArguments).Reverse()
            .Select(count => program.Machine.Convention.Plan([.. Enumerable.Repeat(word, count)], null))
            .FirstOrDefault(found => found is not null);
        return [.. plan?.Arguments.Select(places => new Passing(word, places)) ?? []];
    }

    /// <summary>Bits that outlast the machine's state. A large integer is kept whole, because its handle may not.</summary>
    private readonly record struct RawValue(BigInteger Number, int Width)
    {
        public static RawValue Of(Processor processor, ulong bits, int width) => new(processor.NumberIn(bits, width), width);

        public T As<T>(Processor processor) =>
            Scalars.FromBits<T>(processor, Width == Bits.Unbounded ? processor.EncodeInteger(Number) : (ulong)Number, Width);
    }
}
