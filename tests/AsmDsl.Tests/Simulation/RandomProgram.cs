using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Tests.Simulation;

/// <summary>Random instructions for any machine, drawn so that jumps stay inside the program and many addresses are usable.</summary>
internal sealed class RandomProgram
{
    private const int DataCells = 256;

    private readonly Machine machine;
    private readonly Random random;
    private readonly ulong start;
    private readonly ulong data;
    private readonly List<ulong> addresses = [];

    public RandomProgram(Machine machine, int seed, int length)
    {
        (this.machine, random) = (machine, new Random(seed));
        start = (ulong)machine.Linking.DefaultAddress;
        var (set, cells, end) = (machine.Instructions, new CellBuffer(machine.CodeSpace), 0);

        // A few forms, used over and over, meet each other more often than all of them would.
        Form[] forms = [.. Enumerable.Range(0, 14).Select(_ => set.Executable[random.Next(set.Executable.Count)])];
        for (var tries = 0; addresses.Count < length && tries < length * 200; tries++)
        {
            var units = Draw(random.Next(4) == 0 ? set.Executable[random.Next(set.Executable.Count)] : forms[random.Next(forms.Length)]);
            var at = start + (ulong)end;
            if (new Decoder(set, address => units[(address - at) / (ulong)set.UnitCells]).Decode(at) is { } decoded && IsUseful(decoded, length))
            {
                addresses.Add(at);
                for (var i = 0; i < decoded.Length; i += set.UnitCells, end += set.UnitCells)
                {
                    cells.Write(end, units[i / set.UnitCells], set.UnitCells);
                }
            }
        }

        data = machine.DataSpace == machine.CodeSpace ? (ulong)Bits.AlignUp((long)start + end + 8, 8) : 0;
        var values = new CellBuffer(machine.DataSpace);
        for (var i = 0; i < DataCells; i++)
        {
            values[i] = Number(Math.Min(machine.DataSpace.CellBits, 60));
        }

        Segment[] segments = [new("code", machine.CodeSpace, start, end, cells, SectionKind.Code), new("data", machine.DataSpace, data, DataCells, values, SectionKind.Data)];
        Image = new ProgramImage(new Image(machine, segments, start, [], () => new SourceMap([])));
    }

    public ProgramImage Image { get; }

    public ulong AnyInstruction(Random choice) => addresses[choice.Next(addresses.Count)];

    /// <summary>Gives the same random values to the registers of each machine.</summary>
    public void Scramble(params Processor[] processors)
    {
        foreach (var register in machine.Registers.All.Where(register => register.Role is RegisterRole.General or RegisterRole.Flag or RegisterRole.Float))
        {
            var value = random.Next(8) switch
            {
                < 3 => data + (ulong)(random.Next(DataCells / 16) * 8),
                3 => AnyInstruction(random),
                _ when register.Width == Bits.Unbounded => (ulong)((long)Number(62) * (random.Next(2) * 2 - 1)),
                _ => Number(register.Width),
            };
            Array.ForEach(processors, processor => processor[register] = value);
        }
    }

    private ulong Number(int width) => Bits.Mask(width) & random.Next(8) switch
    {
        < 3 => (ulong)random.Next(8),
        3 => (ulong)random.Next(64),
        4 => (ulong)-random.Next(1, 12),
        5 => (1UL << (width - 1)) - (ulong)random.Next(2),
        _ => (ulong)random.NextInt64(long.MinValue, long.MaxValue),
    };

    private ulong[] Draw(Form form)
    {
        var (set, bits) = (machine.Instructions, new BitString());
        foreach (var piece in form.Pattern!.Pieces)
        {
            var value = piece.Operand switch
            {
                null => piece.Value,
                ModeOperand when piece.Width > 8 => ((ulong)random.Next(64) << (piece.Width - 6)) + (ulong)(random.Next(4) * 4),
                ModeOperand => (ulong)random.Next(),
                _ => piece.Width == 64 ? (ulong)random.Next(-2, piece.Operand is RegisterOperand ? 4 : 40) : Number(piece.Width),
            };
            bits.Write(piece.Offset, piece.Width, value);
        }

        var own = (form.Pattern.Width + set.UnitBits - 1) / set.UnitBits;
        return [.. Enumerable.Range(0, 16).Select(i => i < own ? bits.Read(i * set.UnitBits, set.UnitBits) : Number(Math.Min(set.UnitBits, 60)))];
    }

    private bool IsUseful(DecodedInstruction instruction, int length)
    {
        var block = instruction.Lift();
        return block.Ops.All(op => op.Kind switch
        {
            OpKind.Jump => block.ConstantAt(op.A) is not { } target || addresses.Contains(target) || target - instruction.Address <= (ulong)(length - addresses.Count),
            OpKind.Fault or OpKind.Halt => op.IsGuarded,
            _ => true,
        });
    }
}
