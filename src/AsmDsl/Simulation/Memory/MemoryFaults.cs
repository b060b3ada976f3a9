using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>Words the faults of memory.</summary>
internal static class MemoryFaults
{
    // An access this far below a stack is taken for an overflow of it.
    private const ulong StackReach = 1 << 20;

    /// <summary>An address in hex, padded to the width of its space, or to eight digits if that is wider.</summary>
    public static string Format(MemorySpace space, ulong address) => "0x" + Numerals.Hex(address, Math.Min(8, (space.AddressBits + 3) / 4));

    public static MachineFault Misaligned(MemorySpace space, ulong address, int cells, MemoryAccess access)
    {
        var unit = space.CellBits == 8 ? "bytes" : "words";
        var alignment = space.AlignmentMask(cells) + 1;
        var message = $"cannot {Verb(access)} {cells} {unit} at {Format(space, address)}, which is not a multiple of {alignment}";
        message += space.AlignmentAdvice is { } advice ? $"; {advice}" : string.Empty;
        return new MachineFault(FaultKind.MisalignedAccess, message) { Address = address, Access = access };
    }

    public static MachineFault Forbidden(ImagePages pages, ulong address, MemoryAccess access)
    {
        if (Array.Find(pages.Regions, region => region.Contains(address)) is { } owner)
        {
            return Fault(FaultKind.InvalidAddress, $", because {owner.Name} does not allow it");
        }

        if (Array.Find(pages.Regions, region => region.IsStack && region.Start - address <= StackReach) is { } stack)
        {
            return Fault(FaultKind.StackOverflow, $": the stack has outgrown its {stack.Length >> 10} KiB; does a recursion never end?");
        }

        var hint = address < ImagePages.PageBytes ? "; is a pointer zero, or is a value being used as an address?" : string.Empty;
        return Fault(FaultKind.InvalidAddress, $", where the program has no memory{hint}");

        MachineFault Fault(FaultKind kind, string why) =>
            new(kind, $"cannot {Verb(access)} {Format(pages.Space, address)}{why}") { Address = address, Access = access };
    }

    private static string Verb(MemoryAccess access) => access switch
    {
        MemoryAccess.Write => "write",
        MemoryAccess.Fetch => "fetch",
        _ => "read",
    };
}
