using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Semantics;

namespace AsmDsl.Tests.AllMachines;

/// <summary>Makes seeded random encodings of a machine's forms, straight from their patterns.</summary>
internal sealed class Encodings(string id)
{
    private const int Tries = 600, Units = 12;

    private readonly Random random = new(1);

    public Machine Machine { get; } = MachineCatalogue.Find(id)!;

    public InstructionSet Set => Machine.Instructions;

    /// <summary>Random units that have the fixed bits of every one of some forms, where those agree.</summary>
    public ulong[] Candidate(params Form[] forms)
    {
        var bits = new bool[Units * Set.UnitBits];
        for (var unit = 0; unit < Units; unit++)
        {
            Put(unit * Set.UnitBits, Set.UnitBits, Draw(Set.UnitBits));
        }

        var values = forms[0].Operands.ToDictionary(operand => operand, operand => Draw(operand.Width));
        foreach (var piece in forms[0].Pattern!.Pieces)
        {
            Put(piece.Offset, piece.Width, piece.Operand is null ? piece.Value : values[piece.Operand] >> piece.LowBit);
        }

        foreach (var piece in forms.Skip(1).SelectMany(form => form.Pattern!.Pieces).Where(piece => piece is { Operand: null, IsIgnored: false }))
        {
            Put(piece.Offset, piece.Width, piece.Value);
        }

        return [.. bits.Chunk(Set.UnitBits).Select(unit => unit.Aggregate(0UL, (value, bit) => (value << 1) | (bit ? 1UL : 0)))];

        void Put(int offset, int width, ulong value)
        {
            for (var i = 0; i < width; i++)
            {
                bits[offset + i] = ((value >> (width - 1 - i)) & 1) != 0;
            }
        }
    }

    public DecodedInstruction? Decode(ulong[] units, IReadOnlyList<Form> candidates) => new Decoder(Set, address => units[address / (ulong)Set.UnitCells]).Decode(0, candidates);

    /// <summary>Up to <paramref name="count"/> encodings that the machine takes as this form.</summary>
    public List<(ulong[] Units, DecodedInstruction Decoded)> Of(Form form, int count) =>
    [
        .. Enumerable.Range(0, Tries)
            .Select(_ => Candidate(form))
            .Select(units => (Units: units, Decoded: Decode(units, Set.Executable)!))
            .Where(sample => sample.Decoded?.Form == form)
            .Select(sample => sample with { Units = sample.Units[..(sample.Decoded.Length / Set.UnitCells)] })
            .Take(count),
    ];

    public ulong[] Noise(int units) => [.. Enumerable.Range(0, units).Select(_ => Draw(Set.UnitBits))];

    /// <summary>A program that holds these units, with no source.</summary>
    public LinkedProgram Link(IEnumerable<ulong> units)
    {
        var (diagnostics, all) = (new DiagnosticBag(), units.ToList());
        var modules = Layout.Run(Machine, diagnostics, layout => all.ForEach(unit => layout.EmitBits(unit, Set.UnitCells)));
        return Linker.Link(Machine, modules, diagnostics);
    }

    // Many fields take only a few small numbers, and the top of a 64-bit cell is for handles.
    private ulong Draw(int width) => (width >= 62 || random.Next(3) == 0 ? (ulong)random.Next(8) : (ulong)random.NextInt64()) & Bits.Mask(width);
}
