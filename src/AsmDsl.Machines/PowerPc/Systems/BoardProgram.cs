using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Machines.PowerPc;

/// <summary>A program with no entry label. Its text is placed from 0, so that <c>.org</c> gives true addresses.</summary>
internal static class BoardProgram
{
    public static bool Is(Image image) => !(image.Entry >= PowerPcLibrary.TextAddress) && !HasEntryLabel(image);

    public static bool Is(IEnumerable<ObjectModule> modules) =>
        !modules.Any(module => Array.Exists(PowerPcLibrary.Entries, name => module.Symbols.Find(name)?.Value is not null));

    /// <summary>Makes a program start at its first instruction, and not in the gap that an <c>.org</c> leaves before that.</summary>
    public static void SetEntry(IReadOnlyList<ObjectModule> modules)
    {
        if (modules.Any(module => module.Entry is not null))
        {
            return;
        }

        foreach (var module in modules.Where(module => !module.IsLibrary))
        {
            if (module.Placements.Find(placement => IsCode(module, placement)) is { Section: not null } first)
            {
                module.IsMain = true;
                module.Entry = new Argument(new PlaceExpr(first.Section, first.Offset), first.Span);
                return;
            }
        }
    }

    private static bool HasEntryLabel(Image image) => Array.Exists(PowerPcLibrary.Entries, name => image.FindSymbol(name) is not null);

    /// <summary>A nameless word that opens the text is an instruction that has been written as a number.</summary>
    private static bool IsCode(ObjectModule module, Placement placement) => placement switch
    {
        { Kind: ContentKind.Instruction } => true,
        { Kind: ContentKind.Data, Offset: 0, Section.Kind: SectionKind.Code } =>
            !module.Symbols.All.Any(symbol => symbol.Value is PlaceExpr { Offset: 0 } place && place.Section == placement.Section),
        _ => false,
    };
}
