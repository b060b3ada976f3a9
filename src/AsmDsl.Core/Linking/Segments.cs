using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Makes an image's segments from placed sections.</summary>
internal static class Segments
{
    private const int LargestGap = 1 << 16;

    /// <summary>Joins neighbouring sections of one name, and reports those that overlap or leave their space.</summary>
    public static List<Segment> Join(IReadOnlyList<ObjectModule> modules, DiagnosticBag diagnostics)
    {
        var sections = StableOrder.By(
            modules.SelectMany(module => module.Sections.Where(section => section.Length > 0 && FitsSpace(module, section, diagnostics))),
            (a, b) => a.Space == b.Space ? a.Address.GetValueOrDefault().CompareTo(b.Address.GetValueOrDefault()) : a.Space.Index - b.Space.Index);
        var segments = new List<Segment>();
        Section? previous = null;
        foreach (var section in sections)
        {
            var address = (ulong)section.Address!.Value;
            var last = previous?.Space == section.Space ? segments[segments.Count - 1] : null;
            if (diagnostics.IsFull)
            {
                break;
            }

            if (last is not null && address < last.End)
            {
                diagnostics.Report(
                    Rules.BadPlacement,
                    SpanOf(section, modules),
                    $"{section.Name} starts at 0x{Numerals.Hex(address)}, inside {last.Name} (0x{Numerals.Hex(last.Address)} to 0x{Numerals.Hex(last.End - 1)}); move one of them");
                continue;
            }

            var offset = (long)(address - (last?.Address ?? 0));
            if (last?.Name == section.Name && section.Origin is null && offset - last.Cells.Count <= LargestGap)
            {
                last.Cells.CopyFrom(section.Cells, offset);
                segments[segments.Count - 1] = last with { Length = offset + section.Length };
            }
            else
            {
                var cells = new CellBuffer(section.Space);
                cells.CopyFrom(section.Cells, 0);
                segments.Add(new Segment(section.Name, section.Space, address, section.Length, cells, section.Kind));
            }

            previous = section;
        }

        return segments;
    }

    private static SourceSpan SpanOf(Section section, IReadOnlyList<ObjectModule> modules) => section.Span.Origin is not null
        ? section.Span
        : modules.SelectMany(module => module.Placements).FirstOrDefault(placement => placement.Section == section).Span;

    private static bool FitsSpace(ObjectModule module, Section section, DiagnosticBag diagnostics)
    {
        var last = section.Space.AddressMask;
        if (section.Address >= 0 && (ulong)(section.Address!.Value + section.Length - 1) <= last)
        {
            return true;
        }

        var culprit = module.Placements.Find(placement => placement.Section == section && (ulong)(placement.Address + placement.Length - 1) > last);
        diagnostics.Report(Rules.BadPlacement, culprit.Section is null ? section.Span : culprit.Span, $"this goes past the last address, 0x{Numerals.Hex(last)}");
        return false;
    }
}
