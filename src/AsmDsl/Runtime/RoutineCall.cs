using System.ComponentModel;
using System.Text;
using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Runtime;

/// <summary>One call of a routine: pass each argument in order, invoke it, and take the results. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct RoutineCall
{
    // Between strings and spans, so that a small overrun of one does not land in the next.
    private const int GuardCells = GuardedSpan.GuardCells;

    private readonly Simulator simulator;
    private readonly Processor processor;
    private readonly RoutineSignature signature;
    private readonly RoutineSignature.Binding binding;
    private readonly Linkage linkage;
    private readonly ulong callerStack;
    private ulong scratchUsed;
    private int passed;

    /// <summary>Starts a call.</summary>
    public RoutineCall(Simulator simulator, RoutineSignature signature)
    {
        ArgumentNullException.ThrowIfNull(simulator);
        ArgumentNullException.ThrowIfNull(signature);
        simulator.Announce(signature);
        this.simulator = simulator;
        this.signature = signature;
        processor = simulator.Processor;
        binding = signature.On(processor.Machine);
        linkage = Linkage.Of(processor);
        simulator.BeginCall();
        simulator.LastCall.Begin(signature, isMachineFresh: simulator.Steps == 0);
        processor.Environment.PrepareCall(processor);
        callerStack = processor.Machine.Convention.StackPointer is { } pointer ? processor[pointer] : 0;
    }

    private readonly ulong Stack => callerStack + (ulong)binding.StackAdjustment;

    /// <summary>Passes a number, character or truth value.</summary>
    public void Pass<T>(T value)
    {
        simulator.LastCall.Keep(passed, new ReadOnlySpan<T>(in value));
        Write(value);
    }

    /// <summary>Passes the address of a copy of some text, in UTF-8 and ending in a zero. Null is passed as zero.</summary>
    public void PassString(string? text)
    {
        if (text is null)
        {
            Pass(0);
        }
        else
        {
            PassSpan<byte>(Encoding.UTF8.GetBytes(text + '\0'));
        }
    }

    /// <summary>Passes the address of a copy of some values, and returns that address.</summary>
    /// <exception cref="ArgumentException">The machine has no room for them.</exception>
    public long PassSpan<T>(scoped ReadOnlySpan<T> values)
    {
        var cells = (ulong)values.Length * (ulong)simulator.Memory.LayoutOf<T>().Cells;
        var address = linkage.Reserve(ref scratchUsed, cells);
        if (scratchUsed > linkage.ScratchLength)
        {
            var message = $"The strings and spans of this call need {scratchUsed} cells, "
                + $"but {processor.Machine.Id} has {linkage.ScratchLength} free for them.";
            throw new ArgumentException(message, nameof(values));
        }

        processor.Environment.Lend(processor, address, (long)cells);
        simulator.Memory.View<T>((long)address, values.Length).CopyFrom(values);
        simulator.Checker?.Cells.Guard(new GuardedSpan(passed, address, cells));
        simulator.LastCall.Keep(passed, values);
        Write(address);
        return (long)address;
    }

    /// <summary>Runs the routine until it returns.</summary>
    /// <exception cref="MachineFaultException">It faulted or ran out of steps.</exception>
    public readonly void Invoke()
    {
        Enter();
        var preserved = simulator.Checker?.Calls.Preserve()
            ?? (simulator.EnforcesConvention ? PreservedRegisters.ValuesAfterReturn(processor) : null);
        simulator.FinishCall(signature.Name);
        if (preserved is not null)
        {
            simulator.CheckReturn(new EnteredCall(simulator, signature, Stack, preserved).CheckReturn);
        }

        if (processor.Machine.Convention.StackPointer is { } pointer && !IsResult(pointer))
        {
            processor[pointer] = callerStack;
        }
    }

    /// <summary>Copies values back from where <see cref="PassSpan"/> put them.</summary>
    public readonly void CopyBack<T>(long address, scoped Span<T> values) =>
        simulator.Memory.View<T>(address, values.Length).CopyTo(values);

    /// <summary>The routine's result.</summary>
    public readonly T Result<T>()
    {
        var result = binding.Result!;

        // Any bit of the word makes a truth value true.
        var width = typeof(T) == typeof(bool) ? result.Places[^1].Width : result.Shape.Width;
        return Scalars.FromBits<T>(processor, result.Read(processor, Stack), width);
    }

    /// <summary>The text at the address that is the routine's result. Empty for address zero.</summary>
    public readonly string ResultString()
    {
        var address = binding.Result!.Read(processor, Stack) & processor.Machine.DataSpace.AddressMask;
        return address == 0 ? string.Empty : simulator.Memory.ReadString((long)address);
    }

    /// <summary>Passes a value of any type, and returns its address if it is an array.</summary>
    internal long PassObject(object? value)
    {
        switch (value)
        {
            case Array array:
                return BoxedValues.Of(array.GetType()).Pass(ref this, array);
            case string or null:
                PassString((string?)value);
                return 0;
            default:
                Pass(value);
                return 0;
        }
    }

    /// <summary>Does all that the caller's side of a call does, and stops at the routine's first instruction.</summary>
    internal readonly void Enter()
    {
        if (binding.StackAdjustment != 0)
        {
            processor[processor.Machine.Convention.StackPointer!] = Stack;
        }

        processor.JumpTo((ulong)signature.Address);
        try
        {
            processor.RunFragment(linkage.Link);

            // A link that is kept in the routine's first cell makes it start after that.
            processor.TakeDiversion();
        }
        catch (MachineFault fault)
        {
            throw FaultReport.For(processor, fault);
        }
    }

    /// <summary>Enters the routine for a debugger, which takes the steps itself.</summary>
    internal readonly EnteredCall EnterForStepping(long[] addresses)
    {
        Enter();
        return new EnteredCall(simulator, signature, Stack, simulator.Checker?.Calls.Preserve()) { Addresses = addresses };
    }

    private void Write<T>(T value)
    {
        var argument = binding.Arguments[passed++];
        argument.Write(processor, Stack, Scalars.ToBits(processor, value, argument.Shape.Width));
    }

    private readonly bool IsResult(Register register) => binding.Result is { Places: [var only] } && only.Register == register;

    /// <summary>What every call into one image needs.</summary>
    internal sealed record Linkage(Op[] Link, ulong ScratchStart, ulong ScratchLength)
    {
        public static Linkage Of(Processor processor) => processor.Program.Memo(processor.Machine.Convention, Make);

        /// <summary>The address for the next string or span of a call. The caller checks that it fits.</summary>
        public ulong Reserve(ref ulong used, ulong cells)
        {
            var address = (ulong)Bits.AlignUp((long)(ScratchStart + used + GuardCells), 8);
            used = address + cells - ScratchStart;
            return address;
        }

        private static Linkage Make(SharedProgram program, CallingConvention convention)
        {
            var (start, length) = convention.Scratch(program.Image);
            var link = IrBuilder.Build(e => convention.Link(e, program.ReturnAddress));
            return new Linkage(program.InstrumentFragment(link.Ops), start, length);
        }
    }
}
