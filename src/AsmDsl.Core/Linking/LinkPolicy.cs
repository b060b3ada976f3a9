using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>Where a machine's sections go, and where its programs start.</summary>
internal class LinkPolicy
{
    /// <summary>The address of the first section that names none.</summary>
    public long DefaultAddress { get; init; }

    /// <summary>The labels at which a program starts, best first, when no directive says.</summary>
    public string[] EntryNames { get; init; } = [];

    /// <summary>Whether a program with no other entry starts at its first section of code.</summary>
    public bool StartsAtFirstCode { get; init; } = true;

    /// <summary>Whether a program stays where it is if disassembly gives its entry one of the <see cref="EntryNames"/>.</summary>
    public virtual bool MayNameEntry(Image image) => true;

    /// <summary>Modules of the machine's own library that define some of the names that the program leaves undefined.</summary>
    public virtual IEnumerable<ObjectModule> Supply(
        Machine machine, IReadOnlyList<ObjectModule> modules, IReadOnlyCollection<string> undefined, DiagnosticBag diagnostics) => [];

    /// <summary>
    /// Whether a section belongs to a kernel that stands beside the program. No program starts there, and the machine's own
    /// <see cref="Place"/> must give it an address.
    /// </summary>
    public virtual bool IsSystemSection(Section section) => false;

    /// <summary>Where a linked program starts that has neither a directive nor a label to say so..</summary>
    public virtual ulong? FindEntry(IReadOnlyList<ObjectModule> modules) => null;

    /// <summary>Gives every section an address: by kind, then by name, then in the order of the modules.</summary>
    public virtual void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        Section? previous = null;
        var next = options.LoadAddress ?? DefaultAddress;
        foreach (var section in InOrder(modules).Where(section => !IsSystemSection(section)))
        {
            section.Address ??= Bits.AlignUp(NextAddress(section, previous, next), section.Alignment);
            next = section.Address.Value + section.Length;
            previous = section;
        }
    }

    /// <summary>Where a section without an address goes, given that the one before ends at <paramref name="next"/>.</summary>
    protected virtual long NextAddress(Section section, Section? previous, long next) =>
        previous is null || previous.Space == section.Space ? next : 0;

    private static IEnumerable<Section> InOrder(IReadOnlyList<ObjectModule> modules)
    {
        var byName = modules.SelectMany(module => module.Sections).GroupBy(section => section.Name);
        return StableOrder.By(byName, (a, b) => a.First().Kind - b.First().Kind).SelectMany(group => group);
    }
}
