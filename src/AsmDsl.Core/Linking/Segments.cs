using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Makes an image's segments from placed sections.</summary>
internal static class Segments
{
    // A gap within a segment is stored as zeros, so a longer one starts a new segment.
    private const int LargestGap = 1 << 16;

    /// <summary>Joins neighbouring sections of one name, and reports those that overlap or leave their space.</summary>
    public static List<Segment> Join(IReadOnlyList<ObjectModule> modules, DiagnosticBag diagnostics)
    {
        var sections = StableOrder.By(modules.SelectMany(module => Usable(module, diagnostics)), CompareByPlace);
        var segments = new List<Segment>();
        foreach (var section in sections)
        {
            if (diagnostics.IsFull)
            {
                break;
            }

            var address = (ulong)section.Address!.Value;
            var last = segments is [.., var latest] && latest.Space == section.Space ? latest : null;
            if (last is not null && address < last.End)
            {
                ReportOverlap(section, last, modules, diagnostics);
            }
            else if (last is not null && Continues(section, last))
            {
                var offset = (long)(address - last.Address);
                last.Cells.CopyFrom(section.Cells, offset);
                segments[segments.Count - 1] = last with { Length = offset + section.Length };
            }
            else
            {
                var cells = new CellBuffer(section.Space);
                cells.CopyFrom(section.Cells, 0);
                segments.Add(new Segment(section.Name, section.Space, address, section.Length, cells, section.Kind));
            }
        }

        return segments;
    }

    private static IEnumerable<Section> Usable(ObjectModule module, DiagnosticBag diagnostics)
    {
        var sections = module.Sections.Where(section => section.Length > 0 && FitsSpace(module, section, diagnostics));
        return module.AllowsOverlays ? Overlays.Merge(module, sections, diagnostics) : sections;
    }

    private static int CompareByPlace(Section a, Section b) =>
        a.Space == b.Space ? a.Address.GetValueOrDefault().CompareTo(b.Address.GetValueOrDefault()) : a.Space.Index - b.Space.Index;

    private static bool Continues(Section section, Segment segment)
    {
        var gap = section.Address - (long)segment.Address - segment.Cells.Count;
        return section.Name == segment.Name && section.Origin is null && gap <= LargestGap;
    }

    private static void ReportOverlap(Section section, Segment segment, IReadOnlyList<ObjectModule> modules, DiagnosticBag diagnostics)
    {
        var start = Numerals.Hex((ulong)section.Address!.Value);
        var range = $"0x{Numerals.Hex(segment.Address)} to 0x{Numerals.Hex(segment.End - 1)}";
        var message = $"{section.Name} starts at 0x{start}, inside {segment.Name} ({range}); move one of them";
        diagnostics.Report(Rules.BadPlacement, SpanOf(section, modules), message);
    }

    /// <summary>The directive that started a section, or if none did, its first statement.</summary>
    private static SourceSpan SpanOf(Section section, IReadOnlyList<ObjectModule> modules) => section.Span.Origin is not null
        ? section.Span
        : modules.SelectMany(module => module.Placements).FirstOrDefault(placement => placement.Section == section).Span;

    /// <summary>Whether a section lies within its space. If not, the first statement that goes past the end is reported.</summary>
    private static bool FitsSpace(ObjectModule module, Section section, DiagnosticBag diagnostics)
    {
        var lastAddress = section.Space.LastAddress;
        if (section.Address >= 0 && !GoesPastEnd(section.Address.Value, section.Length))
        {
            return true;
        }

        var culprit = module.Placements.Find(placement => placement.Section == section && GoesPastEnd(placement.Address, placement.Length));
        var span = culprit.Section is null ? section.Span : culprit.Span;
        diagnostics.Report(Rules.BadPlacement, span, $"this goes past the last address, 0x{Numerals.Hex(lastAddress)}");
        return false;

        bool GoesPastEnd(long address, long length) => (ulong)(address + length - 1) > lastAddress;
    }
}
