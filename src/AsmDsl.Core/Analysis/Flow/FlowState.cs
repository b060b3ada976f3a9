using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>What is known about the machine at one point of a routine.</summary>
internal sealed class FlowState(Locations locations)
{
    private const int MostCells = 48;

    // By location. A fact with no provenance stands for a location that is as it was at entry.
    private Fact[] facts = [];

    // Copies of a state share this array, so it is replaced and never changed.
    private SavedCell[] cells = [];

    /// <summary>
    /// Whether control may never really get here: the last instruction may have halted or jumped, though that cannot be shown.
    /// </summary>
    public bool MayBeUnreachable { get; set; }

    /// <summary>Which bank of registers is in view.</summary>
    public ulong Bank => locations.Banks.Count == 0 ? 0 : this[locations.Banks[0].Selector].Value.Number;

    public bool IsInEntryBank => Bank == locations.Start.Bank;

    public bool KnowsBank => locations.Banks.All(bank => this[bank.Selector].Value.Constant is not null);

    public Fact this[int location]
    {
        get => HasFact(location) ? facts[location] : new Fact(Known.EntryOf(location), Provenance.Unset);
        set
        {
            if (location >= facts.Length)
            {
                Array.Resize(ref facts, locations.Count);
            }

            facts[location] = value;
        }
    }

    public Fact this[Register register]
    {
        get => this[Locate(register)];
        set => this[Locate(register)] = value;
    }

    public int Locate(Register register)
    {
        var bank = register.Selector is { } selector ? this[selector].Value.Constant ?? 0 : 0;
        return locations.Of(register, bank);
    }

    public FlowState Copy() => new(locations) { facts = (Fact[])facts.Clone(), cells = cells, MayBeUnreachable = MayBeUnreachable };

    /// <summary>What was saved at an address, if it is remembered.</summary>
    public Known? Recall(Known address, int length)
    {
        foreach (var cell in cells)
        {
            if (cell.Address == address && cell.Length == length)
            {
                return cell.Value;
            }
        }

        return null;
    }

    /// <summary>
    /// Notes a store. Only saved registers and return addresses are remembered, since nothing else should point at those.
    /// </summary>
    public void Store(Known address, int length, Known value)
    {
        var isOnStack = address.Kind == KnownKind.Entry && address.Base == locations.StackPointer;
        if (address.Kind != KnownKind.Constant && !isOnStack)
        {
            return;
        }

        cells = Array.FindAll(cells, cell => !cell.Overlaps(address, length));
        if (value.Kind is KnownKind.Entry or KnownKind.Link && cells.Length < MostCells)
        {
            cells = [.. cells, new SavedCell(address, length, value)];
        }
    }

    /// <summary>Takes in another path to the same point, and says whether that changed anything.</summary>
    public bool Join(FlowState other, bool closesLoop)
    {
        var changed = other.MayBeUnreachable && !MayBeUnreachable;
        MayBeUnreachable |= other.MayBeUnreachable;
        changed |= JoinFacts(other, closesLoop);
        changed |= JoinCells(other);
        return changed;
    }

    private bool HasFact(int location) => location < facts.Length && facts[location].Provenance != Provenance.None;

    private bool JoinFacts(FlowState other, bool closesLoop)
    {
        var changed = false;
        var stack = locations.Convention.StackPointer is { } pointer && !closesLoop ? Locate(pointer) : -1;
        for (var i = Math.Max(facts.Length, other.facts.Length) - 1; i >= 0; i--)
        {
            if (HasFact(i) || other.HasFact(i))
            {
                var old = this[i];
                var joined = old.Join(other[i], mayBeUneven: i == stack);
                changed |= joined.Provenance != old.Provenance || joined.Value != old.Value;
                this[i] = joined;
            }
        }

        return changed;
    }

    private bool JoinCells(FlowState other)
    {
        if (cells == other.cells)
        {
            return false;
        }

        var common = Array.FindAll(cells, cell => other.Recall(cell.Address, cell.Length) == cell.Value);
        if (common.Length == cells.Length)
        {
            return false;
        }

        cells = common;
        return true;
    }

    private readonly record struct SavedCell(Known Address, int Length, Known Value)
    {
        public bool Overlaps(Known address, int length)
        {
            var startsInThis = address.Number - Address.Number < (ulong)Length;
            var coversStart = Address.Number - address.Number < (ulong)length;
            return address.Kind == Address.Kind && (startsInThis || coversStart);
        }
    }
}
