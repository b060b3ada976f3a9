using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The one hash table of search.h. It lies in the heap, as pairs of a key and its data. A null key is a free entry.</summary>
internal static class CHashTable
{
    private const int EntryBytes = 8, Find = 0;

    public static CFunction[] Functions() =>
    [
        new("hcreate", 1, c => Create(c, c.Word())),
        new("hsearch", 2, Search),
        CFunction.Void("hdestroy", 0, Destroy),
    ];

    /// <summary>glibc rounds the size up to an odd prime, and a program can see that in when the table is full.</summary>
    private static long Create(CCall c, long wanted)
    {
        if (c.Process.HashTable.Address != 0)
        {
            return 0;
        }

        var entries = Math.Max(wanted, 3) | 1;
        while (HasOddFactor(entries))
        {
            entries += 2;
        }

        var address = CStdlib.AllocateZeros(c, (ulong)entries * EntryBytes);
        c.Process.HashTable = (address, entries);
        return address == 0 ? 0 : 1;
    }

    private static bool HasOddFactor(long number) =>
        Enumerable.Range(1, (int)Math.Sqrt(number) / 2).Select(half => (2 * half) + 1).Any(odd => odd < number && number % odd == 0);

    private static long Search(CCall c)
    {
        var (table, entries) = c.Process.HashTable;
        if (table == 0)
        {
            throw new MachineFault(FaultKind.InvalidAddress, "there is no table; call hcreate first");
        }

        var first = c.Word();
        var isCopy = c.Process.PassesStructuresByAddress;
        var key = isCopy ? c.LoadWord(first) : first;
        var data = isCopy ? 0 : c.Word();
        var onlyFinds = c.Int() == Find;
        var text = c.TextAt(key);
        var hash = text.Aggregate(0U, (sum, next) => (sum * 31) + next);
        for (long probe = 0; probe < entries; probe++)
        {
            var entry = table + ((hash + probe) % entries * EntryBytes);
            var stored = c.LoadWord(entry);
            if (stored != 0 && c.TextAt(stored) == text)
            {
                return entry;
            }

            if (stored == 0)
            {
                return onlyFinds ? CErrors.Null(c, ErrorNumbers.NoSuchEntry) : Enter(entry);
            }
        }

        return CErrors.Null(c, onlyFinds ? ErrorNumbers.NoSuchEntry : ErrorNumbers.NoMemory);

        long Enter(long entry)
        {
            c.Store(entry, key, 4);
            c.Store(entry + 4, data, 4);

            // Copying is no use of the data, which a caller may leave unset.
            CStrings.Move(c, entry + 4, first + 4, isCopy ? 4 : 0);
            return entry;
        }
    }

    private static void Destroy(CCall c)
    {
        CStdlib.Free(c, c.Process.HashTable.Address);
        c.Process.HashTable = default;
    }
}
