using System.Runtime.CompilerServices;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>An instruction that has run, and what its <see cref="Instruction.Shown"/> effect wrote, and where, if it took place.</summary>
internal readonly record struct RecentInstruction(Instruction Instruction, bool HadEffect, ulong Value, ulong Address);

/// <summary>The last few instructions that were interpreted.</summary>
internal struct RecentInstructions
{
    private const int Length = 8;

    private Ring entries;
    private long count;

    public void Clear() => count = 0;

    /// <summary>Starts again after compiled code, which can name only its last instruction.</summary>
    public void Restart(Instruction? last) => (entries[0], count) = last is null ? (default, 0) : (new RecentInstruction(last, false, 0, 0), 1);

    public void Add(Instruction instruction, ReadOnlySpan<ulong> values)
    {
        var entry = new RecentInstruction(instruction, false, 0, 0);
        if (instruction.Shown >= 0)
        {
            ref readonly var op = ref instruction.Ops[instruction.Shown];
            entry = new RecentInstruction(instruction, !op.IsGuarded || values[op.Guard] != 0, values[op.Kind == OpKind.Store ? op.B : op.A], values[op.A]);
        }

        entries[(int)(count++ & (Length - 1))] = entry;
    }

    /// <summary>The entries, the oldest first.</summary>
    public readonly List<RecentInstruction> ToList()
    {
        var list = new List<RecentInstruction>();
        for (var i = Math.Max(0, count - Length); i < count; i++)
        {
            list.Add(entries[(int)(i & (Length - 1))]);
        }

        return list;
    }

    [InlineArray(Length)]
    private struct Ring
    {
        private RecentInstruction first;
    }
}
