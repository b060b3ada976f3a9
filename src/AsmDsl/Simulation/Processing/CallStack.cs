using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AsmDsl.Simulation;

/// <summary>The calls that have not yet returned, as far as the jumps tell. Only reports use it; programs cannot see it.</summary>
/// <remarks>A frame stays in the array after its return, because the return's delay slot still belongs to it.</remarks>
internal sealed class CallStack
{
    // When there are this many, the older half is forgotten.
    private const int MostFrames = 1 << 16;

    // Tail calls leave frames that no return matches, so a return looks this far down for its own.
    private const int DeepestSearch = 256;

    // A routine may return past data that follows its call, such as its arguments.
    private const int MostSkippedCells = 16;

    private Frame[] frames = [];

    public int Depth { get; private set; }

    /// <summary>The depth of the routine that an instruction is in. A jump counts at once, but its delay slot is still before it.</summary>
    public int DepthAt(ulong previousAddress, ulong? pendingTarget)
    {
        if (pendingTarget is not { } target)
        {
            return Depth;
        }

        var isSlotOfCall = Depth > 0 && frames[Depth - 1].Site == previousAddress;
        if (isSlotOfCall)
        {
            return Depth - 1;
        }

        var lastLeft = Depth < frames.Length ? frames[Depth] : default;
        var isSlotOfReturn = lastLeft != default && lastLeft.ReturnAddress == target;
        return isSlotOfReturn ? Depth + 1 : Depth;
    }

    /// <summary>The addresses of the call instructions below a depth, the latest first.</summary>
    public IEnumerable<ulong> Sites(int depth) => frames.Take(depth).Reverse().Select(frame => frame.Site);

    public CallStack Clone() => new() { frames = [.. frames], Depth = Depth };

    public void Clear()
    {
        Depth = 0;
        if (frames.Length > 0)
        {
            frames[0] = default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(ulong site, ulong returnAddress)
    {
        if (!TryPush(site, returnAddress))
        {
            GrowAndPush(site, returnAddress);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(ulong target)
    {
        if (!TryReturn(target))
        {
            Unwind(target);
        }
    }

    /// <summary>Notes a call if there is room for it as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPush(ulong site, ulong returnAddress)
    {
        var depth = Depth;
        var stack = frames;
        if ((uint)depth >= (uint)stack.Length)
        {
            return false;
        }

        At(stack, depth) = new Frame(site, returnAddress);
        Depth = depth + 1;
        return true;
    }

    /// <summary>Notes a return if it is from the latest call, or there is no call to note it in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReturn(ulong target)
    {
        var top = Depth - 1;
        var stack = frames;
        if ((uint)top >= (uint)stack.Length || At(stack, top).ReturnAddress != target)
        {
            return top < 0;
        }

        Depth = top;
        return true;
    }

    /// <summary>A frame whose index has been checked. In a large compiled region the JIT would check it again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Frame At(Frame[] stack, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(stack), (uint)index);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowAndPush(ulong site, ulong returnAddress)
    {
        if (Depth == MostFrames)
        {
            Depth = MostFrames / 2;
            Array.Copy(frames, Depth, frames, 0, Depth);
        }
        else
        {
            Array.Resize(ref frames, Math.Max(16, Depth * 4));
        }

        frames[Depth++] = new Frame(site, returnAddress);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Unwind(ulong target)
    {
        for (var i = Depth - 1; i >= Math.Max(0, Depth - DeepestSearch); i--)
        {
            if (frames[i].ReturnAddress == target)
            {
                Depth = i;
                return;
            }
        }

        if (Depth > 0 && target - frames[Depth - 1].ReturnAddress <= MostSkippedCells)
        {
            Depth--;
        }
    }

    private readonly record struct Frame(ulong Site, ulong ReturnAddress);
}
