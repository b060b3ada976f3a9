using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>The last few instructions that were interpreted.</summary>
internal struct RecentInstructions
{
    // A power of two.
    private const int Length = 8;

    private Ring entries;
    private long count;

    public void Clear() => count = 0;

    /// <summary>Starts again after compiled code, which can name only its last instruction.</summary>
    public void Restart(Instruction? last)
    {
        count = 0;
        if (last is not null)
        {
            entries[0] = new RecentInstruction(last);
            count = 1;
        }
    }

    /// <summary>Adds an instruction that has just run, given the values of its operations.</summary>
    public void Add(Instruction instruction, ReadOnlySpan<ulong> values)
    {
        if (instruction.ShownEffect < 0)
        {
            Add() = new RecentInstruction(instruction);
            return;
        }

        ref readonly var effect = ref instruction.Ops[instruction.ShownEffect];
        var hadEffect = !effect.IsGuarded || values[effect.Guard] != 0;
        var written = values[effect.Kind == OpKind.Store ? effect.B : effect.A];
        Add() = new RecentInstruction(instruction, hadEffect, written, Address: values[effect.A]);
    }

    /// <summary>Makes room for an entry, which the caller must fill in.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref RecentInstruction Add() => ref entries[IndexOf(count++)];

    /// <summary>The entries, the oldest first.</summary>
    public readonly List<RecentInstruction> ToList()
    {
        var list = new List<RecentInstruction>();
        for (var i = Math.Max(0, count - Length); i < count; i++)
        {
            list.Add(entries[IndexOf(i)]);
        }

        return list;
    }

    private static int IndexOf(long number) => (int)(number & (Length - 1));

    [InlineArray(Length)]
    private struct Ring
    {
        private RecentInstruction first;
    }
}
