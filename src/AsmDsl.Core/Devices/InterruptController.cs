using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>How a kind of processor takes interrupts. Like its machine, it holds no state of any run.</summary>
/// <param name="firstLine">The lowest number of a line, in the machine's own terms.</param>
/// <param name="lastLine">The highest, at most 31.</param>
/// <param name="masks">See <see cref="Masks"/>.</param>
internal abstract class InterruptController(int firstLine, int lastLine, IReadOnlyList<Register> masks)
{
    public int FirstLine { get; } = firstLine;

    public int LastLine { get; } = lastLine;

    /// <summary>
    /// The registers that decide whether a request is taken: the real ones, and not views of them. While a request waits, code that
    /// writes one is interpreted. Analysis takes a jump that writes one for the return of a handler.
    /// </summary>
    public IReadOnlyList<Register> Masks { get; } = masks;

    /// <summary>The highest line in a set, or -1 if it is empty.</summary>
    public static int Highest(uint lines)
    {
        var line = -1;
        for (; lines != 0; lines >>= 1)
        {
            line++;
        }

        return line;
    }

    /// <summary>
    /// Runs between two instructions while any line is pending. To take one: save <see cref="IMachineState.Pc"/> and
    /// <see cref="IMachineState.PendingTarget"/>, clear the line's latch, and call <see cref="IMachineState.Divert"/>. That takes no step.
    /// </summary>
    /// <remarks>
    /// A refusal may depend only on <see cref="Masks"/>, on being in a delay slot, and on what services and devices change.
    /// Otherwise the tiers would disagree.
    /// </remarks>
    public abstract bool TryTake(IMachineState machine, uint pendingLines);
}
