using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Merges the sections of one module that overlap, as a loader does that stores each statement's cells in turn.</summary>
internal static class Overlays
{
    /// <summary>Some placed sections of a module, with each group that overlaps replaced by one section.</summary>
    public static IEnumerable<Section> Merge(ObjectModule module, IEnumerable<Section> sections, DiagnosticBag diagnostics)
    {
        var groups = GroupByOverlap(sections);
        var overlays = new Dictionary<Section, Overlay>();
        foreach (var group in groups.Where(group => group.Count > 1))
        {
            var overlay = new Overlay(group);
            group.ForEach(section => overlays[section] = overlay);
        }

        if (overlays.Count > 0)
        {
            Load(module, overlays, diagnostics);
        }

        return groups.Select(group => group.Count > 1 ? overlays[group[0]].Merged : group[0]);
    }

    private static List<List<Section>> GroupByOverlap(IEnumerable<Section> sections)
    {
        var groups = new List<List<Section>>();
        var end = 0L;
        foreach (var section in sections.OrderBy(section => section.Address))
        {
            if (groups.Count == 0 || section.Address >= end)
            {
                groups.Add([]);
            }

            groups[groups.Count - 1].Add(section);
            end = Math.Max(end, section.Address!.Value + section.Length);
        }

        return groups;
    }

    private static void Load(ObjectModule module, Dictionary<Section, Overlay> overlays, DiagnosticBag diagnostics)
    {
        var warned = new HashSet<Section>();
        foreach (var placement in module.Placements)
        {
            var hasValue = placement.Kind is not (ContentKind.Reserved or ContentKind.Padding);
            if (!hasValue || !overlays.TryGetValue(placement.Section, out var overlay))
            {
                continue;
            }

            if (overlay.Store(placement) is { } address && warned.Add(placement.Section))
            {
                var message = $"this replaces what an earlier line put at 0x{Numerals.Hex((ulong)address)}; move one of them";
                diagnostics.Report(Rules.MisleadingSource, placement.Span, message);
            }
        }
    }

    private sealed class Overlay
    {
        private readonly bool[] isStored;

        public Overlay(List<Section> group)
        {
            var first = group[0];
            var length = group.Max(section => section.Address!.Value + section.Length) - first.Address!.Value;
            Merged = new Section(first.Name, first.Kind, first.Space, first.Address) { Span = first.Span, Position = length };
            isStored = new bool[length];
        }

        public Section Merged { get; }

        /// <summary>Stores a statement's cells, and gives the first address at which that changed what another had stored.</summary>
        public long? Store(in Placement placement)
        {
            long? changed = null;
            var start = placement.Address - Merged.Address!.Value;
            for (var i = 0; i < placement.Length; i++)
            {
                var cell = placement.Section.Cells[placement.Offset + i];
                if (isStored[start + i] && Merged.Cells[start + i] != cell)
                {
                    changed ??= placement.Address + i;
                }

                Merged.Cells[start + i] = cell;
                isStored[start + i] = true;
            }

            return changed;
        }
    }
}
