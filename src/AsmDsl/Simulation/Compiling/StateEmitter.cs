using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL that moves registers and flags between the machine's slots and locals.</summary>
/// <remarks>
/// At any point of a path, the value of a register is in one of these places:
/// <list type="bullet">
/// <item>Its slot. That is up to date unless the register is a lazy flag, or the path's loop keeps it, or it is in
/// <see cref="PathState.Unstored"/>, which must be settled before a join, an exit or a change of bank.</item>
/// <item>Its local, if it is in <see cref="PathState.InLocals"/>. Changing a selector drops the registers that it banks.</item>
/// <item>A constant, if it is in <see cref="PathState.Known"/>. The slot or local has that value too, so writing it again is free.</item>
/// <item>For a lazy flag: its group's entry in <see cref="PathState.Deferred"/>, or without one, its local if it is live.</item>
/// </list>
/// Each group's operands have locals of their own, so that a deferred computation outlasts writes to the registers that it came from.
/// </remarks>
internal sealed class StateEmitter(TreeEmitter trees, LazyFlags flags, RegionRegisters usage, HandoverSlots handover)
{
    // Flags whose trees are larger than this in all are computed at once.
    private const int LargestDeferred = 64;

    private readonly ILGenerator il = trees.IL;
    private readonly Dictionary<Register, LocalBuilder> locals = [];

    // Each selector's value again, as a long, so that the host need not widen it for every address.
    private readonly Dictionary<Register, LocalBuilder> bankOffsets = [];
    private readonly Dictionary<OperandPlace, LocalBuilder> operandLocals = [];

    /// <summary>Every deferred computation that has been made, by number.</summary>
    public List<DeferredFlags> Deferred { get; } = [];

    /// <summary>The value of a register at the start of the instruction.</summary>
    public ValueTree Read(Register register, PathState path)
    {
        if (flags.IsLazy(register))
        {
            // A copy, because an instruction may put parts of it in temporaries that the next one reuses.
            var deferred = path.Deferred[flags.GroupOf(register)];
            return deferred?.ValueOf(register).Copy() ?? ValueTree.In(LocalOf(register), register.Width);
        }

        if (path.Known.TryGetValue(register, out var known))
        {
            return ValueTree.Constant(known, register.Width);
        }

        if (usage.StaysInSlot(register))
        {
            return ValueTree.InSlot(register);
        }

        Hold(register, path);
        var value = ValueTree.In(LocalOf(register), register.Width);
        value.IsSmall = path.Small.Contains(register);
        return value;
    }

    /// <summary>Has a register's local hold its value.</summary>
    public void Hold(Register register, PathState path)
    {
        if (path.InLocals.Add(register))
        {
            Load(register, path);
        }
    }

    /// <summary>Notes what a register holds on a path, if that is worth knowing.</summary>
    public static void Learn(Register register, ValueTree value, PathState path)
    {
        path.Known.Remove(register);
        path.Small.Remove(register);
        if (value is { Width: Bits.Unbounded, IsSmall: true } && register.Selector is null)
        {
            path.Small.Add(register);
        }

        if (value.IsConstant && register.Role == RegisterRole.Hidden)
        {
            path.Known[register] = value.Bits;
        }
    }

    /// <summary>Reads a banked register from the bank that a selector is about to choose.</summary>
    public ValueTree ReadBanked(Register register, ValueTree selector)
    {
        trees.PushSlot(register.Slot, register.Width, selector);
        return trees.Pop(register.Width);
    }

    /// <summary>Copies a register from its slot to its local.</summary>
    public void Load(Register register, PathState path)
    {
        trees.PushSlot(register.Slot, register.Width, BankOf(register, path));
        il.Emit(Stloc, LocalOf(register));
        UpdateBankOffset(register);
    }

    /// <summary>Copies a register from its local to its slot.</summary>
    public void Store(Register register, PathState path) =>
        trees.SetSlot(register.Slot, ValueTree.In(LocalOf(register), register.Width), BankOf(register, path));

    /// <summary>Makes the stores that have been put off.</summary>
    public void Settle(PathState path)
    {
        foreach (var register in path.Unstored)
        {
            Store(register, path);
        }

        path.Unstored.Clear();
    }

    /// <summary>Stores the registers of the loop that a path leaves, and loads those of the one that it enters.</summary>
    public void ChangeLoop(PathState path, Loop? loop)
    {
        if (path.Loop == loop)
        {
            return;
        }

        Settle(path);
        foreach (var register in path.Loop?.Written ?? [])
        {
            Store(register, path);
        }

        foreach (var register in loop?.Used ?? [])
        {
            Hold(register, path);
        }

        path.Loop = loop;
    }

    /// <summary>Makes all the writes of an instruction at once, so that none disturbs the value of another.</summary>
    public void Commit(Node node, OrderedDictionary<Register, ValueTree> writes, PathState path)
    {
        foreach (var known in path.Known.Keys.ToList())
        {
            if (known.Selector is { } selector && writes.ContainsKey(selector))
            {
                path.Known.Remove(known);
            }
        }

        // Every value goes on the IL stack before any local is assigned.
        var targets = new Stack<LocalBuilder>();
        var changed = new List<Register>();
        foreach (var (register, value) in writes)
        {
            if (!flags.IsLazy(register) && !AlreadyHolds(register, value, path))
            {
                Learn(register, value, path);
                trees.Push(value);
                targets.Push(LocalOf(register));
                changed.Add(register);
            }
        }

        for (var group = 0; group < flags.Groups.Count; group++)
        {
            if (writes.ContainsKey(flags.Groups[group][0]))
            {
                path.Deferred[group] = Defer(group, [.. flags.Groups[group].Select(flag => writes[flag])], targets);
            }
        }

        while (targets.TryPop(out var local))
        {
            il.Emit(Stloc, local);
        }

        WriteThrough(node, changed, path);
    }

    /// <summary>Saves how to compute each group that has been written on this path and is among some flags.</summary>
    public void SaveDeferredFlags(PathState path, ulong wanted)
    {
        for (var group = 0; group < flags.Groups.Count; group++)
        {
            var isWanted = (wanted & flags.BitOf(flags.Groups[group][0])) != 0;
            if (isWanted && path.Deferred[group] is { } deferred)
            {
                trees.SetSlot(handover.DeferredNumber(group), ValueTree.Constant((ulong)deferred.Number, 32));
                for (var i = 0; i < deferred.Operands.Length; i++)
                {
                    trees.SetSlot(handover.DeferredOperand(group, i), deferred.Operands[i]);
                }
            }
        }
    }

    /// <summary>Computes into their slots the flags that have been written on this path, so that the interpreter need not.</summary>
    public void StoreFlags(PathState path)
    {
        for (var group = 0; group < flags.Groups.Count; group++)
        {
            if (path.Deferred[group] is not null)
            {
                flags.Groups[group].ForEach(flag => trees.SetSlot(flag.Slot, Read(flag, path)));
                trees.SetSlot(handover.DeferredNumber(group), ValueTree.Constant(DeferredFlags.None, 32));
                path.Deferred[group] = null;
            }
        }
    }

    /// <summary>Computes into their locals the flags that code after a join will read.</summary>
    public void ComputeFlags(PathState path, ulong live)
    {
        foreach (var flag in flags.In(live))
        {
            var value = Read(flag, path);
            if (value.Local != LocalOf(flag))
            {
                trees.Push(value);
                il.Emit(Stloc, LocalOf(flag));
            }
        }
    }

    private static bool AlreadyHolds(Register register, ValueTree value, PathState path) =>
        value.IsConstant && path.Known.TryGetValue(register, out var known) && known == value.Bits;

    /// <summary>The fewest values from which some flags can be computed later.</summary>
    private static List<ValueTree> ChooseOperands(ValueTree[] flagValues)
    {
        if (flagValues.Sum(value => value.Size) <= LargestDeferred)
        {
            // Either what the instruction started from, or results that it has in hand anyway. An intrinsic is never run twice.
            var inputs = Leaves(flagValues, tree => tree is { A: null } or { Kind: OpKind.Intrinsic, Local: not null });
            var results = Leaves(flagValues, tree => tree.Local is not null);
            var fewer = inputs.Count < results.Count ? inputs : results;
            if (fewer.Count <= LazyFlags.MostOperands)
            {
                return fewer;
            }
        }

        // The flags themselves.
        return Leaves(flagValues, _ => true);
    }

    /// <summary>The distinct nodes, other than those that never change, at which a search down some trees stops.</summary>
    private static List<ValueTree> Leaves(ValueTree[] roots, Func<ValueTree, bool> isLeaf)
    {
        var leaves = new List<ValueTree>();
        Array.ForEach(roots, Collect);
        return leaves;

        void Collect(ValueTree? tree)
        {
            if (tree is null or { IsConstant: true } or { Register: not null })
            {
                return;
            }

            if (!isLeaf(tree))
            {
                Collect(tree.A);
                Collect(tree.B);
                Collect(tree.C);
            }
            else if (!leaves.Exists(tree.IsSameAs))
            {
                leaves.Add(tree);
            }
        }
    }

    /// <summary>Pushes the operands of a group's new values, and adds the locals that they are to be stored in.</summary>
    private DeferredFlags Defer(int group, ValueTree[] flagValues, Stack<LocalBuilder> targets)
    {
        var sources = ChooseOperands(flagValues);
        var operands = new ValueTree[sources.Count];
        for (var i = 0; i < operands.Length; i++)
        {
            var local = LocalOf(new OperandPlace(group, i, TreeEmitter.TypeOf(sources[i].Width)));
            operands[i] = ValueTree.In(local, sources[i].Width);
            trees.Push(sources[i]);
            targets.Push(local);
        }

        var overOperands = Array.ConvertAll(flagValues, value => value.Replace(OperandFor));
        var firstSlot = handover.DeferredOperand(group, 0);
        var deferred = new DeferredFlags(Deferred.Count + 1, flags.Groups[group], overOperands, operands, firstSlot);
        Deferred.Add(deferred);
        return deferred;

        ValueTree? OperandFor(ValueTree tree)
        {
            var index = sources.FindIndex(tree.IsSameAs);
            return index < 0 ? null : operands[index];
        }
    }

    /// <summary>Notes that some registers have new values in their locals, and stores those that the path's loop does not keep.</summary>
    private void WriteThrough(Node node, List<Register> changed, PathState path)
    {
        path.InLocals.RemoveWhere(cached => cached.Selector is { } selector && changed.Contains(selector));
        path.InLocals.UnionWith(changed);
        changed.ForEach(UpdateBankOffset);
        foreach (var register in changed)
        {
            if (path.Loop is { } loop && loop.Written.Contains(register))
            {
                continue;
            }

            if (usage.IsWrittenAgainSoon(register, node))
            {
                path.Unstored.Add(register);
            }
            else
            {
                path.Unstored.Remove(register);
                Store(register, path);
            }
        }
    }

    private void UpdateBankOffset(Register register)
    {
        if (usage.Selectors.Contains(register))
        {
            trees.PushAs(ValueTree.In(LocalOf(register), register.Width), isLong: true);
            il.Emit(Stloc, LocalIn(bankOffsets, register, typeof(long)));
        }
    }

    private LocalBuilder LocalOf(Register register) => LocalIn(locals, register, TreeEmitter.TypeOf(register.Width));

    private LocalBuilder LocalOf(OperandPlace operand) => LocalIn(operandLocals, operand, operand.Type);

    private LocalBuilder LocalIn<TKey>(Dictionary<TKey, LocalBuilder> declared, TKey key, Type type)
        where TKey : notnull
    {
        if (!declared.TryGetValue(key, out var local))
        {
            local = il.DeclareLocal(type);
            declared[key] = local;
        }

        return local;
    }

    /// <summary>What is to be added to a register's slot, if it is banked.</summary>
    private ValueTree? BankOf(Register register, PathState path)
    {
        if (register.Selector is not { } selector)
        {
            return null;
        }

        Hold(selector, path);
        return ValueTree.In(LocalIn(bankOffsets, selector, typeof(long)), 64);
    }

    private sealed record OperandPlace(int Group, int Index, Type Type);
}
