using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Verification.Paths;

// The path as services and environments see it. They are ordinary C#, so whatever they look at must be a plain number.
internal sealed partial class PathRunner : IMachineState, IValueCarrier
{
    private const string Inspected = "a value that the machine's environment uses";

    public Image Image => start.Processor.Image;

    public MachineEnvironment Environment
    {
        get
        {
            // Paths share an environment until one of them may change it.
            if (!ownsEnvironment)
            {
                Path.Environment = Path.Environment.Clone();
                ownsEnvironment = true;
            }

            return Path.Environment;
        }
    }

    public ulong Pc => Path.Pc;

    public ulong? PendingTarget => Path.PendingTarget;

    public long Steps => (long)Concretize(Path.Steps.Count, Inspected);

    public ulong this[Register register]
    {
        get => Concretize(Read(register), Inspected);
        set => Write(register, start.Constant(value, register.Width));
    }

    public void WriteLow(Register register, ulong value, int width) => Write(register, width >= register.Width
        ? terms.Constant(value, register.Width)
        : Read(register).Slice(width, register.Width - width).Concat(terms.Constant(value, width)));

    public ulong Load(MemorySpace space, ulong address, int cells = 1) => Concretize(LoadTerm(space, address, cells), Inspected);

    public void Store(MemorySpace space, ulong address, ulong value, int cells = 1) =>
        StoreTerm(space, address, cells, start.Constant(value, space.WidthOf(cells)));

    public void Copy(ulong to, ulong from) => StoreTerm(machine.DataSpace, to, 1, LoadTerm(machine.DataSpace, from, 1));

    public void Exchange(ulong first, ulong second)
    {
        var one = LoadTerm(machine.DataSpace, first, 1);
        var other = LoadTerm(machine.DataSpace, second, 1);
        if (one != other)
        {
            StoreTerm(machine.DataSpace, first, 1, other);
            StoreTerm(machine.DataSpace, second, 1, one);
        }
    }

    public void StorePair(MemorySpace space, ulong address, Register high, Register low) =>
        StoreTerm(space, address, (high.Width + low.Width) / space.CellBits, Read(high).Concat(Read(low)));

    public void LoadPair(MemorySpace space, ulong address, Register high, Register low)
    {
        var both = LoadTerm(space, address, (high.Width + low.Width) / space.CellBits);
        Write(high, both.Slice(low.Width, high.Width));
        Write(low, both);
    }

    /// <summary>Cycles are not worked out, since nothing but a clock reads them. The counter may then hold anything.</summary>
    public void SpendCycles() => Write(machine.CycleCounter!, terms.Variable(machine.CycleCounter!.Width));

    public BigInteger DecodeInteger(ulong word) => start.Processor.DecodeInteger(word);

    public ulong EncodeInteger(BigInteger value) => start.Processor.EncodeInteger(value);

    void IMachineState.Attach(MemorySpace space, ulong first, ulong length, IDevice device) => start.NoteDevice(space, first, length);

    public void Divert(ulong pc, ulong? pendingTarget = null) => diversion = new(pc & machine.CodeSpace.AddressMask, pendingTarget);

    public void Halt(int exitStatus = 0) => Path.ExitStatus = terms.Constant(exitStatus, 32);

    public string Describe(ulong codeAddress) => start.Processor.Describe(codeAddress);
}
