using System.Collections;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Runtime;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>The calls that a program has made since <see cref="Simulator.RecordCalls"/>, in order. The test's own call is not among them.</summary>
public sealed class CallLog : IReadOnlyList<RecordedCall>, IStepObserver
{
    /// <summary>The most calls that are kept. Later ones still count towards <see cref="MaxDepth"/>.</summary>
    internal const int MostCalls = 100_000;

    private readonly List<RecordedCall> calls = [];
    private ulong? caller;
    private int depthBefore;

    internal CallLog()
    {
    }

    /// <summary>The number of calls kept, which stops at 100,000.</summary>
    public int Count => calls.Count;

    /// <summary>The most calls that were ever under way at once.</summary>
    public int MaxDepth { get; private set; }

    /// <summary>One call.</summary>
    public RecordedCall this[int index] => calls[index];

    /// <summary>The calls of the routine at a label.</summary>
    public IReadOnlyList<RecordedCall> To(string label) => calls.FindAll(call => call.IsTo(label));

    /// <inheritdoc/>
    public IEnumerator<RecordedCall> GetEnumerator() => calls.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    Verdict IStepObserver.BeforeStep(Processor processor)
    {
        // The arguments are complete only after the delay slot.
        if (caller is { } site && processor.PendingTarget is null)
        {
            (caller, MaxDepth) = (null, Math.Max(MaxDepth, processor.CallDepth));
            calls.AddRange(calls.Count < MostCalls && processor.CallDepth > 0 ? [new RecordedCall(processor, site)] : []);
        }

        depthBefore = processor.Calls.Depth;
        return Verdict.Run;
    }

    void IStepObserver.AfterStep(Processor processor, Instruction instruction) => caller = processor.Calls.Depth > depthBefore ? instruction.Decoded.Address : caller;
}

/// <summary>One call, as things stood at the routine's first instruction.</summary>
public sealed class RecordedCall
{
    private const int MostArguments = 10;

    private readonly Processor processor;
    private readonly ulong site;
    private readonly Dictionary<Semantics.Register, RawValue> registers = [];
    private readonly RawValue[] arguments;

    internal RecordedCall(Processor processor, ulong site)
    {
        (this.processor, this.site) = (processor, site);
        (Address, Depth) = ((long)processor.Pc, processor.CallDepth);
        foreach (var register in processor.Machine.Registers.All.Where(register => register.Role is Semantics.RegisterRole.General or Semantics.RegisterRole.Float))
        {
            registers[register] = RawValue.Of(processor, processor.Peek(register), register.Width);
        }

        var stack = processor.Machine.Convention.StackPointer is { } pointer ? processor.Peek(pointer) : 0;
        arguments = Array.ConvertAll(
            processor.Program.Memo(typeof(RecordedCall), PlanWords), word => RawValue.Of(processor, word.Read(processor, stack), word.Shape.Width));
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
    /// <exception cref="ArgumentOutOfRangeException">It is past the tenth, or the machine has no convention; use <see cref="GetRegister"/> then.</exception>
    public T GetArgument<T>(int index) => (uint)index < arguments.Length
        ? arguments[index].As<T>(processor)
        : throw new ArgumentOutOfRangeException(nameof(index), index, $"{arguments.Length} arguments are recorded on {processor.Machine.Id}; name a register instead.");

    /// <summary>What a general or floating-point register held.</summary>
    public T GetRegister<T>(string name) => registers.TryGetValue(RegisterNames.Require(processor.Machine, name), out var value)
        ? value.As<T>(processor)
        : throw new ArgumentException($"'{name}' is not a general or floating-point register.", nameof(name));

    /// <summary>The routine and its caller's line.</summary>
    public override string ToString() => $"{Routine} from {Caller.Location}";

    internal bool IsTo(string label) => processor.Image.FindSymbol(label)?.Value == Address;

    private static Passing[] PlanWords(SharedProgram program, Type _)
    {
        var word = new ValueShape(program.Machine.Convention.WordWidth);
        var plan = Enumerable.Range(1, MostArguments).Reverse()
            .Select(count => program.Machine.Convention.Plan([.. Enumerable.Repeat(word, count)], null))
            .FirstOrDefault(found => found is not null);
        return [.. plan?.Arguments.Select(places => new Passing(word, places)) ?? []];
    }

    /// <summary>Bits that outlast the machine's state. A large integer is kept whole, because its handle may not.</summary>
    private readonly record struct RawValue(System.Numerics.BigInteger Number, int Width)
    {
        public static RawValue Of(Processor processor, ulong bits, int width) => new(width == Semantics.Bits.Unbounded ? processor.DecodeInteger(bits) : bits, width);

        public T As<T>(Processor processor) => Scalars.FromBits<T>(processor, Width == Semantics.Bits.Unbounded ? processor.EncodeInteger(Number) : (ulong)Number, Width);
    }
}
