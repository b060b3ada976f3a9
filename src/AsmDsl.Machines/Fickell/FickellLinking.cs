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
        var pageEnds = new long[FickellCpu.Pages];

        // A load address applies to the first module that has something on page 0.
        var loadAddress = options.LoadAddress;
        foreach (var module in modules)
        {
            for (var page = 0; page < pageEnds.Length; page++)
            {
                var sections = module.Sections.FindAll(section => PageOf(section) == page);
                var shift = 0L;
                if (FirstAddressOf(sections) is { } first)
                {
                    shift = Math.Max(pageEnds[page] - first, 0);
                    if (page == 0 && loadAddress is { } asked)
                    {
                        shift = asked - first;
                        loadAddress = null;
                    }
                }

                foreach (var section in sections)
                {
                    section.Address = HomeOf(section) + shift;
                    pageEnds[page] = Math.Max(pageEnds[page], section.Length > 0 ? section.Address.Value + section.Length : 0);
                    CheckFit(module, section, diagnostics);
                }
            }
        }

        // A module that is not yet part of a program may well lie on another page, and so may a program that is only data.
        if (!options.IsRelocatable && modules is [var main, ..] && HasCode(main))
        {
            RequireEntryOnPageZero(main);
        }
    }

    private static long? FirstAddressOf(List<Section> sections) =>
        sections.Where(section => section.Length > 0).Min(section => (long?)HomeOf(section));

    private static bool HasCode(ObjectModule module) =>
        module.Placements.Exists(placement => placement.Kind is ContentKind.Instruction or ContentKind.Unknown);

    private static void RequireEntryOnPageZero(ObjectModule main)
    {
        var section = main.Sections.Find(candidate => candidate.Length > 0) ?? main.Sections[0];
        var entry = main.Entry ?? new Argument(new PlaceExpr(section, 0), section.Span);
        main.Fixups.Add(new FieldFixup(section, 0, Entry, entry, "the start of execution", patches: false));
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
                $"page {Numerals.Decimal(PageOf(section))} has {FickellCpu.PageSize} words, "
                    + $"and {section.Name} goes {Numerals.Decimal(excess)} past its end; move data to another page with RESET");
        }
    }
}
