using AsmDsl.Assembling;
using AsmDsl.Describing.State;
using AsmDsl.Linking;

namespace AsmDsl.Describing.Running;

/// <summary>Places the sections of a described machine's program, and finds where it starts.</summary>
internal sealed class DescribedLinking : LinkPolicy
{
    private readonly ProgramRules rules;
    private readonly DescribedMemory code;

    public DescribedLinking(ProgramRules rules, DescribedMemory code)
    {
        this.rules = rules;
        this.code = code;
        DefaultAddress = rules.LoadAddress;
        EntryNames = [.. rules.EntryLabels];
    }

    public override ulong? FindEntry(IReadOnlyList<ObjectModule> modules)
    {
        var placements = modules.SelectMany(module => module.Placements).Where(each => each.Section.Space == code.Space);
        if (rules.EntryVector is { } vector && ReadVector(placements, (long)vector) is { } pointer)
        {
            return pointer;
        }

        var instructions = placements.Where(each => each.Kind == ContentKind.Instruction);
        if (rules.EntryAddress is { } address && instructions.Any(each => each.Address == address))
        {
            return (ulong)address;
        }

        return rules.StartsAtFirstInstruction ? instructions.Select(each => (ulong?)each.Address).FirstOrDefault() : null;
    }

    // The data's memory starts at 0, wherever the code is loaded.
    protected override long NextAddress(Section section, Section? previous, long next) =>
        previous is null && section.Space != code.Space ? 0 : base.NextAddress(section, previous, next);

    private ulong? ReadVector(IEnumerable<Placement> placements, long address)
    {
        var cells = Math.Min(code.MostCells, (code.Space.AddressBits + code.Space.CellBits - 1) / code.Space.CellBits);
        var holder = placements
            .Where(each => each.Kind == ContentKind.Data)
            .LastOrDefault(each => each.Address <= address && address < each.Address + each.Length);
        return holder.Section?.Cells.Read(address - holder.Section.Address!.Value, cells) & code.Space.AddressMask;
    }
}
