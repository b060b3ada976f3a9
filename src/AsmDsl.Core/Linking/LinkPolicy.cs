using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>What the user has asked of a link.</summary>
/// <param name="LoadAddress">Where to put the first section that has no address of its own.</param>
/// <param name="IsRelocatable">Whether an object file is being made, in which names from other files may stay undefined.</param>
internal sealed record LinkOptions(long? LoadAddress = null, bool IsRelocatable = false)
{
    /// <summary>The time to write in files that have a place for one. It is fixed unless the user gives one, so that builds repeat.</summary>
    public DateTimeOffset Timestamp { get; init; } = new(1970, 1, 1, 0, 0, 0, TimeSpan.Zero);
}

/// <summary>Where a machine's sections go, and where its programs start.</summary>
internal class LinkPolicy
{
    /// <summary>The address of the first section that names none.</summary>
    public long DefaultAddress { get; init; }

    /// <summary>The labels at which a program starts, best first, when no directive says.</summary>
    public string[] EntryNames { get; init; } = [];

    /// <summary>Whether a program with no other entry starts at its first section of code.</summary>
    public bool StartsAtFirstCode { get; init; } = true;

    /// <summary>Modules of the machine's own library that define some of the names that the program leaves undefined.</summary>
    public virtual IEnumerable<ObjectModule> Supply(Machine machine, IReadOnlyList<ObjectModule> modules, IReadOnlyCollection<string> undefined, DiagnosticBag diagnostics) => [];

    /// <summary>Gives every section an address: by kind, then by name, then in the order of the modules.</summary>
    public virtual void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        Section? previous = null;
        foreach (var section in InOrder(modules))
        {
            var next = previous is null ? options.LoadAddress ?? DefaultAddress : previous.Address.GetValueOrDefault() + previous.Length;
            section.Address ??= Bits.AlignUp(NextAddress(section, previous, next), section.Alignment);
            previous = section;
        }
    }

    /// <summary>Where a section without an address goes, given that the one before ends at <paramref name="next"/>.</summary>
    protected virtual long NextAddress(Section section, Section? previous, long next) => previous is null || previous.Space == section.Space ? next : 0;

    private static List<Section> InOrder(IReadOnlyList<ObjectModule> modules)
    {
        var (byName, groups, ordered) = (new Dictionary<string, List<Section>>(), new List<List<Section>>(), new List<Section>());
        foreach (var module in modules)
        {
            foreach (var section in module.Sections)
            {
                if (!byName.TryGetValue(section.Name, out var group))
                {
                    groups.Add(byName[section.Name] = group = []);
                }

                group.Add(section);
            }
        }

        StableOrder.By(groups, (a, b) => a[0].Kind - b[0].Kind).ForEach(ordered.AddRange);
        return ordered;
    }
}
