namespace AsmDsl.Simulation.Compiling;

/// <summary>Where control goes: to a fixed address, or to one that the jump at an address has computed.</summary>
internal sealed record Destination(ulong Address, bool IsComputed = false);

/// <summary>
/// A point of execution. A delay slot is a different point for each jump that is pending in it, so that slots, annulling and
/// jumps in slots all become plain edges.
/// </summary>
internal sealed record Position(Destination Next, Destination? Pending = null)
{
    public static Position At(ulong address) => new(new Destination(address));
}
