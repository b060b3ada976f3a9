using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>Words the faults of memory.</summary>
internal static class MemoryFaults
{
    private const ulong Nearby = 1 << 20;

    public static string Format(MemorySpace space, ulong address) => "0x" + Numerals.Hex(address, Math.Min(8, (space.AddressBits + 3) / 4));

    public static MachineFault Misaligned(MemorySpace space, ulong address, int cells, MemoryAccess access) => new(
        FaultKind.MisalignedAccess,
        $"cannot {Verb(access)} {cells} {(space.CellBits == 8 ? "bytes" : "words")} at {Format(space, address)}, which is not a multiple of {space.AlignmentMask(cells) + 1}")
    { Address = address, Access = access };

    public static MachineFault Forbidden(ImagePages pages, ulong address, MemoryAccess access)
    {
        var start = $"cannot {Verb(access)} {Format(pages.Space, address)}";
        var stack = Array.Find(pages.Regions, region => region.IsStack && region.Start - address <= Nearby);
        var hint = address < ImagePages.PageBytes ? "; is a pointer zero, or is a value being used as an address?" : string.Empty;
        var (kind, message) = Array.Find(pages.Regions, region => region.Contains(address)) is { } owner
            ? (FaultKind.InvalidAddress, $"{start}, because {owner.Name} does not allow it")
            : stack is not null ? (FaultKind.StackOverflow, $"{start}: the stack has outgrown its {stack.Length >> 10} KiB; does a recursion never end?")
            : (FaultKind.InvalidAddress, $"{start}, where the program has no memory{hint}");
        return new MachineFault(kind, message) { Address = address, Access = access };
    }

    private static string Verb(MemoryAccess access) => access switch
    {
        MemoryAccess.Write => "write",
        MemoryAccess.Fetch => "fetch",
        _ => "read",
    };
}

/// <summary>The memory that one machine may still take from its host.</summary>
internal sealed class MemoryBudget(long limit)
{
    public long Used { get; set; }

    public void Take(long bytes)
    {
        if (limit != 0 && Used + bytes > limit)
        {
            throw new MachineFault(FaultKind.MemoryLimit, $"the program uses more than its limit of {Numerals.Decimal(limit)} bytes of memory");
        }

        Used += bytes;
    }
}
