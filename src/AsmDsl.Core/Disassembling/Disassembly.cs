using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Disassembling;

/// <summary>
/// A whole program as source. Assemblers choose between encodings, so text that describes an instruction need not give its bits back.
/// The text is therefore assembled, and each instruction that came out differently is written more literally, in the end as data.
/// </summary>
/// <param name="Text">The source.</param>
/// <param name="IsExact">Whether it assembles to the same cells at the same addresses, with the same entry.</param>
/// <param name="Stretches">What its statements stand for.</param>
internal sealed record Disassembly(string Text, bool IsExact, IReadOnlyList<Stretch> Stretches)
{
    // An assembly reports only so many errors, and a change of length can upset its neighbours, so a few passes may not be enough.
    private const int PatientPasses = 12;

    public static Disassembly Of(LinkedProgram program, CancellationToken cancellation = default)
    {
        var labels = new DisassemblyLabels(program.Image);
        var stretches = Divide(program, labels);
        var formatter = CreateFormatter(program.Image, labels, stretches);
        for (var pass = 0; ; pass++)
        {
            var writer = new SourceWriter(program, labels, formatter);
            var text = writer.Write(stretches);
            var reassembly = new Reassembly(program, text, writer.Lines, cancellation);
            var wrong = reassembly.FindWrong(stretches);
            var curable = wrong.FindAll(stretch => stretch.Fidelity != Fidelity.Data);
            if (curable.Count == 0)
            {
                var isExact = wrong.Count == 0 && reassembly.IsSameProgram(stretches);
                return new Disassembly(text, isExact, stretches);
            }

            foreach (var stretch in curable)
            {
                stretch.Fidelity = pass < PatientPasses ? stretch.Fidelity + 1 : Fidelity.Data;
            }
        }
    }

    /// <summary>A disassembler that names only addresses at which a statement starts, since a label can stand nowhere else.</summary>
    private static Disassembler CreateFormatter(Image image, DisassemblyLabels labels, List<Stretch> stretches)
    {
        var code = image.Machine.CodeSpace;
        var starts = new HashSet<ulong>(stretches.Where(stretch => stretch.Segment.Space == code).Select(stretch => stretch.Address));
        return new Disassembler(image.Machine, LabelAt, new IntegerPool(image.LargeIntegers));

        string? LabelAt(long address) => starts.Contains((ulong)address) ? labels.Find(code, (ulong)address) : null;
    }

    /// <summary>Divides a program into stretches, labels the addresses that it uses, and cuts data so that each label starts one.</summary>
    private static List<Stretch> Divide(LinkedProgram program, DisassemblyLabels labels)
    {
        var image = program.Image;
        var code = program.Machine.CodeSpace;
        var stretches = new SegmentDivider(program).DivideAll();
        foreach (var target in AddressesUsed(image, stretches).Where(target => image.SegmentAt(code, target) is not null))
        {
            labels.Require(code, target);
        }

        var labelled = program.Machine.Spaces.ToDictionary(space => space, labels.AddressesIn);
        return [.. stretches.SelectMany(SplitAtLabels)];

        IEnumerable<Stretch> SplitAtLabels(Stretch stretch) =>
            stretch.Instruction is null ? stretch.Split(stretch.Length, labelled[stretch.Segment.Space]) : [stretch];
    }

    private static List<ulong> AddressesUsed(Image image, List<Stretch> stretches)
    {
        // Formatting an instruction asks for the name of each address in it.
        var addresses = new List<ulong>();
        var recorder = new Disassembler(image.Machine, Record, new IntegerPool(image.LargeIntegers));
        foreach (var stretch in stretches)
        {
            if (stretch.Instruction is { } instruction)
            {
                recorder.Format(instruction);
            }
        }

        if (image.Entry is { } entry && image.Machine.Dialect.Style.End is not null)
        {
            addresses.Add(entry);
        }

        return addresses;

        string? Record(long address)
        {
            addresses.Add((ulong)address);
            return null;
        }
    }
}
