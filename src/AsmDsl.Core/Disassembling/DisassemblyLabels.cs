using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Disassembling;

/// <summary>Gives addresses names that the dialect will take: the program's own where it can, and made-up ones for the rest.</summary>
internal sealed class DisassemblyLabels
{
    private readonly Machine machine;
    private readonly Dictionary<(MemorySpace Space, ulong Address), string> names = [];
    private readonly HashSet<string> used;

    public DisassemblyLabels(Image image)
    {
        machine = image.Machine;
        var entryNames = machine.Linking.EntryNames;
        used = new HashSet<string>(entryNames, machine.Dialect.SymbolComparer);
        if (image.Entry is { } entry && entryNames.Length > 0 && machine.Linking.MayNameEntry(image))
        {
            // Only the entry gets such a name, since any other would compete with it.
            var ownName = Array.Find(entryNames, name => (ulong?)image.FindSymbol(name)?.Value == entry);
            names[(machine.CodeSpace, entry)] = ownName ?? entryNames[0];
        }

        foreach (var symbol in image.Symbols)
        {
            if (symbol.Space is not { } space)
            {
                continue;
            }

            var place = (space, (ulong)symbol.Value);
            if (!names.ContainsKey(place) && TryUse(symbol.Name))
            {
                names[place] = symbol.Name;
            }
        }
    }

    public string? Find(MemorySpace space, ulong address) => names.TryGetValue((space, address), out var name) ? name : null;

    /// <summary>The name of an address, made up if it has none.</summary>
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

        names[(space, address)] = name;
        return name;
    }

    /// <summary>The addresses that have names, in order.</summary>
    public List<ulong> AddressesIn(MemorySpace space) =>
        [.. names.Keys.Where(key => key.Space == space).Select(key => key.Address).OrderBy(address => address)];

    private bool TryUse(string name) => IsValidLabel(name) && used.Add(name);

    private bool IsValidLabel(string name)
    {
        var dialect = machine.Dialect;
        if (name.Length == 0 || char.IsDigit(name[0]))
        {
            return false;
        }

        var isOneName = new Scanner(dialect, new SourceText(string.Empty, name)).NameLength() == name.Length;
        var passesForMnemonic = dialect.HasBareLabels && machine.Instructions.Find(name) is not null;
        return isOneName && !passesForMnemonic && !dialect.IsScopedLabel(name) && dialect.CheckLabel(name) is null;
    }
}
