using System.Globalization;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>The ways for an environment to move a value without looking at it, which a proof can follow.</summary>
internal static class Carrying
{
    /// <summary>Stores two registers as one value.</summary>
    public static void StorePair(this IMachineState state, MemorySpace space, ulong address, Register high, Register low)
    {
        if (state is IValueCarrier carrier)
        {
            carrier.StorePair(space, address, high, low);
            return;
        }

        state.Store(space, address, (state[high] << low.Width) | state[low], (high.Width + low.Width) / space.CellBits);
    }

    /// <summary>Loads two registers from one value.</summary>
    public static void LoadPair(this IMachineState state, MemorySpace space, ulong address, Register high, Register low)
    {
        if (state is IValueCarrier carrier)
        {
            carrier.LoadPair(space, address, high, low);
            return;
        }

        var both = state.Load(space, address, (high.Width + low.Width) / space.CellBits);
        state[high] = both >> low.Width;
        state[low] = both & Bits.Mask(low.Width);
    }

    /// <summary>Adds to the <see cref="Machine.CycleCounter"/>.</summary>
    public static void SpendCycles(this IMachineState state, int cycles)
    {
        if (state is IValueCarrier carrier)
        {
            carrier.SpendCycles();
            return;
        }

        state[state.Image.Machine.CycleCounter!] += (ulong)cycles;
    }

    /// <summary>Reads the next integer of the input into an unbounded cell, or returns false if only separators are left.</summary>
    public static bool ReadIntegerInto(this IMachineState state, MemorySpace space, ulong address, string separators)
    {
        if (state is IValueCarrier carrier)
        {
            return carrier.ReadIntegerInto(space, address);
        }

        var hasMore = state.Host.HasToken(separators);
        if (hasMore)
        {
            state.Store(space, address, state.EncodeInteger(state.Host.ReadInteger(separators)));
        }

        return hasMore;
    }

    /// <summary>Writes an unbounded cell in decimal.</summary>
    public static void WriteIntegerFrom(this IMachineState state, MemorySpace space, ulong address)
    {
        if (state is IValueCarrier carrier)
        {
            carrier.WriteIntegerFrom(space, address);
            return;
        }

        state.Host.Write(state.DecodeInteger(state.Load(space, address)).ToString(CultureInfo.InvariantCulture));
    }
}
