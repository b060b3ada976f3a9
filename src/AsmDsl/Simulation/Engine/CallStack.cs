using System.Runtime.CompilerServices;

namespace AsmDsl.Simulation;

/// <summary>The calls that have not yet returned, as far as can be told from the jumps. Only reports use it; programs cannot see it.</summary>
internal sealed class CallStack
{
    private const int MostFrames = 1 << 16;

    // Tail calls leave frames that no return matches, so a return looks this far down for its own.
    private const int DeepestSearch = 256;

    private ulong[] frames = [];

    public int Depth { get; private set; }

    public static ulong Frame(ulong site, ulong returnAddress) => (site << 32) | (uint)returnAddress;

    /// <summary>The depth of the routine that an instruction belongs to. A jump counts at once, but its delay slot is still on the near side.</summary>
    public int DepthAt(ulong previousAddress, ulong? pendingTarget) => pendingTarget is not { } target ? Depth
        : Depth > 0 && frames[Depth - 1] >> 32 == previousAddress ? Depth - 1
        : Depth < frames.Length && frames[Depth] != 0 && (uint)frames[Depth] == target ? Depth + 1
        : Depth;

    /// <summary>The addresses of the call instructions below a depth, the latest first.</summary>
    public IEnumerable<ulong> Sites(int depth) => frames.Take(depth).Reverse().Select(frame => frame >> 32);

    public CallStack Clone() => new() { frames = [.. frames], Depth = Depth };

    public void Clear()
    {
        Array.Clear(frames, 0, Math.Min(frames.Length, 1));
        Depth = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(ulong frame)
    {
        var (depth, stack) = (Depth, frames);
        if ((uint)depth < (uint)stack.Length)
        {
            stack[depth] = frame;
            Depth = depth + 1;
        }
        else
        {
            GrowAndPush(frame);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(uint target)
    {
        var (top, stack) = (Depth - 1, frames);
        if ((uint)top < (uint)stack.Length && (uint)stack[top] == target)
        {
            Depth = top;
        }
        else
        {
            Unwind(target);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowAndPush(ulong frame)
    {
        if (Depth == MostFrames)
        {
            Array.Copy(frames, MostFrames / 2, frames, 0, Depth = MostFrames / 2);
        }
        else
        {
            Array.Resize(ref frames, Math.Max(16, Depth * 4));
        }

        frames[Depth++] = frame;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Unwind(uint target)
    {
        for (var i = Depth - 1; i >= Math.Max(0, Depth - DeepestSearch); i--)
        {
            if ((uint)frames[i] == target)
            {
                Depth = i;
                return;
            }
        }

        // A routine may return past words that follow its call.
        if (Depth > 0 && target - (uint)frames[Depth - 1] <= 16)
        {
            Depth--;
        }
    }
}
