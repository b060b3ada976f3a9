using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Disassembling;

/// <summary>Gives addresses names that the dialect will take: the program's own where it can, and made-up ones for the rest.</summary>
internal sealed class LabelNames
{
    private readonly Machine machine;
    private readonly Dictionary<(MemorySpace Space, ulong Address), string> names = [];
    private readonly HashSet<string> used;

    public LabelNames(Image image)
    {
        machine = image.Machine;
        var entryNames = machine.Linking.EntryNames;
        used = new HashSet<string>(entryNames, machine.Dialect.SymbolComparer);
        if (image.Entry is { } entry && entryNames.Length > 0)
        {
            // Only the entry gets such a name, since any other would compete with it.
            names[(machine.CodeSpace, entry)] = Array.Find(entryNames, name => (ulong?)image.FindSymbol(name)?.Value == entry) ?? entryNames[0];
        }

        foreach (var symbol in image.Symbols)
        {
            if (symbol.Space is { } space && !names.ContainsKey((space, (ulong)symbol.Value)) && TryUse(symbol.Name))
            {
                names[(space, (ulong)symbol.Value)] = symbol.Name;
            }
        }
    }

    public string? Find(MemorySpace space, ulong address) => names.TryGetValue((space, address), out var name) ? name : null;

    public string Require(MemorySpace space, ulong address)
    {
        if (Find(space, address) is { } known)
        {
            return known;
        }

        var name = (space == machine.CodeSpace ? "L" : "V") + Numerals.Hex(address);
        for (var serial = used.Count; !TryUse(name); serial++)
        {
            name = "N" + Numerals.Decimal(serial);
        }

        return names[(space, address)] = name;
    }

    public List<ulong> AddressesIn(MemorySpace space) => [.. names.Keys.Where(key => key.Space == space).Select(key => key.Address).OrderBy(address => address)];

    private bool TryUse(string name)
    {
        var dialect = machine.Dialect;
        return name.Length > 0 && new Scanner(dialect, new SourceText(string.Empty, name)).NameLength() == name.Length
            && !char.IsDigit(name[0]) && !dialect.IsScopedLabel(name) && dialect.CheckLabel(name) is null
            && !(dialect.HasBareLabels && machine.Instructions.Find(name) is not null)
            && used.Add(name);
    }
}
