using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>The FICKELL's linker. A module keeps its pages, and on each moves up just enough to lie after the modules before it.</summary>
internal sealed class FickellLinking : LinkPolicy
{
    private static readonly FickellAddress Entry = new() { IsCode = true };

    /// <summary>The address that a section was assembled for.</summary>
    public static long HomeOf(Section section) => section.Origin.GetValueOrDefault();

    public static long PageOf(Section section) => HomeOf(section) / FickellCpu.PageSize;

    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        var ends = new long[FickellCpu.Pages];
        var asked = options.LoadAddress;
        foreach (var module in modules)
        {
            for (var page = 0; page < ends.Length; page++)
            {
                var (sections, first) = (module.Sections.FindAll(section => PageOf(section) == page), default(long?));
                sections.ForEach(section => first = section.Length == 0 || first < HomeOf(section) ? first : HomeOf(section));
                var shift = (page == 0 && asked is not null ? asked - first : ends[page] > first ? ends[page] - first : 0) ?? 0;
                asked = page == 0 && first is not null ? null : asked;
                foreach (var section in sections)
                {
                    section.Address = HomeOf(section) + shift;
                    ends[page] = Math.Max(ends[page], section.Length > 0 ? section.Address.Value + section.Length : 0);
                    CheckFit(module, section, diagnostics);
                }
            }
        }

        // A module that is not yet part of a program may well lie on another page, and so may a program that is only data.
        if (!options.IsRelocatable && modules is [var main, ..]
            && main.Placements.Exists(placement => placement.Kind is ContentKind.Instruction or ContentKind.Unknown))
        {
            var section = main.Sections.Find(candidate => candidate.Length > 0) ?? main.Sections[0];
            var entry = main.Entry ?? new Argument(new PlaceExpr(section, 0), section.Span);
            main.Fixups.Add(new FieldFixup(section, 0, Entry, entry, "the start of execution", patches: false));
        }
    }

    private static void CheckFit(ObjectModule module, Section section, DiagnosticBag diagnostics)
    {
        var end = (PageOf(section) + 1) * FickellCpu.PageSize;
        if (section.Length > 0 && section.Address + section.Length - end is > 0 and var excess)
        {
            var culprit = module.Placements.Find(placement => placement.Section == section && placement.Address + placement.Length > end);
            diagnostics.Report(
                Rules.PageFault,
                culprit.Section is null ? section.Span : culprit.Span,
                $"page {Numerals.Decimal(PageOf(section))} has {FickellCpu.PageSize} words, and {section.Name} goes {Numerals.Decimal(excess)} past its end; "
                    + "move data to another page with RESET");
        }
    }
}
