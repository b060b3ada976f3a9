using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11's linker: relocatable segments follow one another from the load address, and each must fit a page.</summary>
internal sealed class Wi11Linking : ModulePlacing
{
    public const int PageSize = 512;

    /// <summary>Refuses a value that the linker would have to adjust, or else passes on <paramref name="otherwise"/>.</summary>
    public static Problem? RequireAbsolute(in FieldValue value, string what, Problem? otherwise)
    {
        if (value.Source is NumberExpr)
        {
            return otherwise;
        }

        var terms = Relocation.Of(value.Source);
        var movesWithSegment = terms.Places.Any(place => place.Section.Origin is null);
        if (terms.Externals.Length == 0 && !movesWithSegment)
        {
            return otherwise;
        }

        return new Problem(
            Rules.IllegalOperand,
            $"{value.Mnemonic}'s {what} must be absolute, and this depends on where a segment is loaded; keep it in a .FILL and load that");
    }

    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        base.Place(modules, options, diagnostics);
        var mains = modules.Where(module => module is { IsMain: true, Sections.Count: > 0 }).ToList();
        foreach (var module in mains.Skip(1))
        {
            diagnostics.Report(Rules.DuplicateSymbol, module.Sections[0].Span,
                $"{ModuleContents.NameOf(mains[0])} is already the .MAIN segment; keep only one .MAIN");
        }

        foreach (var module in modules)
        {
            if (module is { Name: not null, Sections: [{ Origin: null, Length: > PageSize } section] })
            {
                // An operand that has crossed the page says the same, and says where.
                module.Fixups.Add(new LinkCheck(section, section.Span, () => module.Faulty.Count > 0 ? null : TooLong(section)));
            }
        }
    }

    private static Problem TooLong(Section section) => new(
        Rules.PageFault,
        $"a relocatable segment must fit one page of {PageSize} words, and {section.Name} has {Numerals.Decimal(section.Length)}; "
            + "split it, or give .ORIG an address");
}
