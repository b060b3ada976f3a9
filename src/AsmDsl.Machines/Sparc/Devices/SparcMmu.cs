using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>The SPARC reference MMU. It caches no translation, but walks the tables at every access.</summary>
internal sealed class SparcMmu(SparcCpu cpu) : Device, IAddressTranslator
{
    // Address space identifiers.
    public const int FlushAndProbe = 3, Registers = 4;
    private const int UserInstructions = 8, SupervisorData = 11, FirstPhysical = 0x20, LastPhysical = 0x2F;

    private const int FetchFault = 0x01, DataFault = 0x09;

    // The registers, by address bits 8 to 12.
    private const int Control = 0, ContextTable = 1, Context = 2, FaultStatus = 3, FaultAddress = 4;
    private const ulong Enabled = 1, NoFault = 2;

    // The bits of a table's entry.
    private const ulong TypeBits = 3, Descriptor = 1, Page = 2, Referenced = 0x20, Modified = 0x40;
    private const int LastLevel = 3;

    // The bits of the fault status, and of the kind of access in it.
    private const ulong Overwritten = 1, AddressValid = 2;
    private const int BySupervisor = 1, OfInstructions = 2, Storing = 4;

    // What each access code allows.
    private static readonly string[] UserRights = ["r", "rw", "rx", "rwx", "x", "r", "", ""];
    private static readonly string[] SupervisorRights = ["r", "rw", "rx", "rwx", "x", "rw", "rx", "rwx"];

    // The bits of an address that an entry at each level leaves untranslated.
    private static readonly int[] OffsetBits = [32, 24, 18, 12];

    private ulong[] registers = new ulong[FaultAddress + 1];

    private enum Failure
    {
        None,
        Invalid,
        Protection,
        Privilege,
        BadTable,
    }

    public static FaultSite NeedsWord { get; } =
        new(FaultKind.InvalidAddress, _ => "address spaces 3 and 4 are the MMU's, and hold words; use lda and sta", DataFault);

    /// <summary>Loads a word from the MMU's own spaces. Its operands are the address and the space.</summary>
    public static Service Load { get; } = new("read the MMU", (state, address, asi) => state.Board.Get<SparcMmu>().Read(asi, address));

    /// <summary>Stores a word in a register. Its operands are the address and the word.</summary>
    public static Service Store { get; } = new("write the MMU", (state, address, word) => state.Board.Get<SparcMmu>().Write(address, word));

    public bool IsOn => (registers[Control] & Enabled) != 0;

    public ulong? Translate(ulong address, MemoryAccess access, ulong instruction)
    {
        var asi = access == MemoryAccess.Fetch ? null : AlternateSpaceOf(instruction);
        if (asi is >= FirstPhysical and <= LastPhysical)
        {
            return address;
        }

        var kind = KindOf(access, asi);
        var entry = Walk(address, LastLevel);
        var failure = Check(entry, kind);
        if (failure != Failure.None)
        {
            Record(address, entry.Level, kind, failure);
            var isSuppressed = (registers[Control] & NoFault) != 0 && access != MemoryAccess.Fetch;
            return isSuppressed ? null : throw FaultFor(address, access, entry.Level, failure);
        }

        var marked = entry.Bits | Referenced | (access == MemoryAccess.Write ? Modified : 0);
        if (marked != entry.Bits)
        {
            Board.Machine.Store(cpu.Data, entry.Address, marked, 4);
        }

        return entry.Map(address);
    }

    public ulong? Probe(ulong address) => Walk(address, LastLevel) is { Type: Page } entry ? entry.Map(address) : null;

    public override Device Clone()
    {
        var copy = (SparcMmu)base.Clone();
        copy.registers = [.. registers];
        return copy;
    }

    /// <summary>The space that a load or a store names, if it is one of those that do.</summary>
    private static int? AlternateSpaceOf(ulong instruction) => ((instruction >> 23) & 3) == 1 ? (byte)(instruction >> 5) : null;

    private static int RegisterAt(ulong address) => (int)(address >> 8) & 0x1F;

    private static Failure Check(Entry entry, int kind)
    {
        if (entry.Type != Page)
        {
            return entry.Type == 0 ? Failure.Invalid : Failure.BadTable;
        }

        var rights = ((kind & BySupervisor) != 0 ? SupervisorRights : UserRights)[(entry.Bits >> 2) & 7];
        var needed = (kind & ~BySupervisor) switch
        {
            0 => "r",
            OfInstructions => "x",
            Storing => "w",
            _ => "wx",
        };
        if (rights.Contains(needed))
        {
            return Failure.None;
        }

        return rights.Length == 0 ? Failure.Privilege : Failure.Protection;
    }

    private static MachineFault FaultFor(ulong address, MemoryAccess access, int level, Failure failure)
    {
        var verb = access switch
        {
            MemoryAccess.Fetch => "fetch",
            MemoryAccess.Write => "write",
            _ => "read",
        };
        var why = failure switch
        {
            Failure.Invalid => "is invalid",
            Failure.Protection => "does not allow it",
            Failure.Privilege => "is for the supervisor only",
            _ => "is of a type that cannot be there",
        };
        var message = $"cannot {verb} 0x{Numerals.Hex(address, 8)}: its entry in the MMU's level {Numerals.Decimal(level)} table {why}";
        return new MachineFault(FaultKind.PageFault, message)
        {
            Code = access == MemoryAccess.Fetch ? FetchFault : DataFault,
            Address = address,
            Access = access,
        };
    }

    private int KindOf(MemoryAccess access, int? asi)
    {
        var storing = access == MemoryAccess.Write ? Storing : 0;
        if (asi is >= UserInstructions and <= SupervisorData)
        {
            // The four spaces are instructions and then data, each for the user and then the supervisor.
            return storing | ((asi.Value - UserInstructions) ^ OfInstructions);
        }

        return storing | (access == MemoryAccess.Fetch ? OfInstructions : 0) | (int)Board.Machine[cpu.Supervisor];
    }

    /// <summary>Follows descriptors from the context's entry, to some level at the most.</summary>
    private Entry Walk(ulong address, int deepest)
    {
        var entry = EntryAt((registers[ContextTable] & ~TypeBits) << 4, registers[Context], level: 0);
        while (entry.Type == Descriptor && entry.Level < deepest)
        {
            var index = (address & Bits.Mask(OffsetBits[entry.Level])) >> OffsetBits[entry.Level + 1];
            entry = EntryAt((entry.Bits & ~TypeBits) << 4, index, entry.Level + 1);
        }

        return entry;
    }

    private Entry EntryAt(ulong table, ulong index, int level)
    {
        var address = (uint)(table + (4 * index));
        return new Entry(address, Board.Machine.Peek(cpu.Data, address, 4), level);
    }

    private void Record(ulong address, int level, int kind, Failure failure)
    {
        var unread = registers[FaultStatus] != 0 ? Overwritten : 0;
        registers[FaultStatus] = (uint)((level << 8) | (kind << 5) | ((int)failure << 2)) | AddressValid | unread;
        registers[FaultAddress] = address;
    }

    private ulong Read(ulong asi, ulong address)
    {
        if (asi == FlushAndProbe)
        {
            return ProbeEntry(address);
        }

        var number = RegisterAt(address);
        var value = registers.ElementAtOrDefault(number);
        if (number == FaultStatus)
        {
            registers[FaultStatus] = 0;
        }

        return value;
    }

    /// <summary>Address bits 8 to 11 ask for the entry at level 3, 2, 1 or 0, or with 4 for the page's entry at any level.</summary>
    private ulong ProbeEntry(ulong address)
    {
        var type = (int)(address >> 8) & 0xF;
        if (type > LastLevel)
        {
            return Walk(address, LastLevel) is { Type: Page } page && type == LastLevel + 1 ? page.Bits : 0;
        }

        var entry = Walk(address, LastLevel - type);
        return entry.Level == LastLevel - type ? entry.Bits : 0;
    }

    private ulong Write(ulong address, ulong value)
    {
        if (RegisterAt(address) is <= Context and var number)
        {
            registers[number] = value;
        }

        return 0;
    }

    /// <summary>A word of a table, and where it is.</summary>
    private readonly record struct Entry(ulong Address, ulong Bits, int Level)
    {
        public ulong Type => Bits & TypeBits;

        /// <summary>Memory has 32 address bits, so the top four of a page's 36 are dropped.</summary>
        public ulong Map(ulong address)
        {
            var offset = (1UL << OffsetBits[Level]) - 1;
            return (uint)(((Bits << 4) & ~offset) | (address & offset));
        }
    }
}
