using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL that moves registers and flags between locals and the machine's slots, which are the code's third argument.</summary>
internal sealed class StateEmitter(TermEmitter terms, LazyFlags flags, Scratch scratch)
{
    // A recipe that would be larger than this is computed at once.
    private const int LargestRecipe = 64;

    private readonly ILGenerator il = terms.IL;
    private readonly Dictionary<Register, LocalBuilder> locals = [];
    private readonly LocalBuilder?[] operandLocals = new LocalBuilder?[LazyFlags.MostGroups * LazyFlags.MostOperands * 2];

    public List<FlagRecipe> Recipes { get; } = [];

    public LocalBuilder LocalOf(Register register) =>
        locals.TryGetValue(register, out var local) ? local : locals[register] = il.DeclareLocal(TermEmitter.TypeOf(register.Width));

    public void PushSlotAddress(int slot)
    {
        il.Emit(Ldarg_2);
        il.Emit(Ldc_I4, slot * sizeof(ulong));
        il.Emit(Add);
    }

    public void PushSlot(int slot, int width)
    {
        PushSlotAddress(slot);
        il.Emit(width > 32 ? Ldind_I8 : Ldind_I4);
    }

    /// <summary>Sets the whole of a slot.</summary>
    public void SetSlot(int slot, Term value)
    {
        PushSlotAddress(slot);
        terms.PushAs(value, isLong: true);
        il.Emit(Stind_I8);
    }

    /// <summary>The value of a register at the start of the instruction.</summary>
    public Term Read(Register register, PathState path)
    {
        if (flags.IsLazy(register))
        {
            // A copy, because an instruction may put parts of it in temporaries that the next one reuses.
            var recipe = path.Recipes[flags.Groups.FindIndex(group => group.Contains(register))];
            return recipe?.ValueOf(register).Replace(_ => null) ?? Term.In(LocalOf(register), register.Width);
        }

        if (path.Known.TryGetValue(register, out var known))
        {
            return Term.Constant(known, register.Width);
        }

        Hold(register, path);
        var value = Term.In(LocalOf(register), register.Width);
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
    public void Learn(Register register, Term value, PathState path)
    {
        path.Known.Remove(register);
        path.Small.Remove(register);
        if (value is { Width: Bits.Unbounded, IsSmall: true } && register.Selector is null)
        {
            path.Small.Add(register);
        }

        if (value.IsConstant && register.Role == RegisterRole.Hidden && !flags.IsLazy(register))
        {
            path.Known[register] = value.Bits;
        }
    }

    /// <summary>Reads a banked register from the bank that a selector is about to choose.</summary>
    public Term ReadBanked(Register register, Term selector)
    {
        PushAddress(register, selector);
        il.Emit(register.Width > 32 ? Ldind_I8 : Ldind_I4);
        return terms.Pop(register.Width);
    }

    public void Load(Register register, PathState path)
    {
        PushAddress(register, SelectorOf(register, path));
        il.Emit(register.Width > 32 ? Ldind_I8 : Ldind_I4);
        il.Emit(Stloc, LocalOf(register));
    }

    public void Store(Register register, PathState path)
    {
        // The upper half of a narrow register's slot is always zero.
        PushAddress(register, SelectorOf(register, path));
        il.Emit(Ldloc, LocalOf(register));
        il.Emit(register.Width > 32 ? Stind_I8 : Stind_I4);
    }

    /// <summary>Makes all the writes of an instruction at once, so that none disturbs the value of another.</summary>
    public void Commit(List<Register> registers, Func<Register, Term> valueOf, PathState path)
    {
        var targets = new List<LocalBuilder>();
        foreach (var banked in path.Known.Keys.Where(known => known.Selector is { } selector && registers.Contains(selector)).ToList())
        {
            path.Known.Remove(banked);
        }

        var plain = registers.FindAll(register => !flags.IsLazy(register)
            && !(valueOf(register) is { IsConstant: true } value && path.Known.TryGetValue(register, out var known) && known == value.Bits));
        foreach (var register in plain)
        {
            Learn(register, valueOf(register), path);
            terms.Push(valueOf(register));
            targets.Add(LocalOf(register));
        }

        for (var group = 0; group < flags.Groups.Count; group++)
        {
            if (registers.Contains(flags.Groups[group][0]))
            {
                path.Recipes[group] = PushRecipe(group, [.. flags.Groups[group].Select(valueOf)], targets);
            }
        }

        targets.Reverse();
        targets.ForEach(local => il.Emit(Stloc, local));
        path.InLocals.RemoveWhere(cached => cached.Selector is { } selector && plain.Contains(selector));
        path.InLocals.UnionWith(plain);
        foreach (var register in plain.Where(register => path.Loop?.Written.Contains(register) != true))
        {
            Store(register, path);
        }
    }

    /// <summary>Saves how to compute those groups written on this path that have any of some flags.</summary>
    public void SaveRecipes(PathState path, ulong wanted)
    {
        for (var group = 0; group < flags.Groups.Count; group++)
        {
            if (path.Recipes[group] is { } recipe && (wanted & flags.BitOf(flags.Groups[group][0])) != 0)
            {
                SetSlot(scratch.Recipe(group), Term.Constant((ulong)recipe.Number, 32));
                for (var i = 0; i < recipe.Operands.Length; i++)
                {
                    SetSlot(scratch.Recipe(group) + 1 + i, recipe.Operands[i]);
                }
            }
        }
    }

    /// <summary>Computes into their locals the flags that code after a join will read.</summary>
    public void ComputeFlags(PathState path, ulong live)
    {
        foreach (var flag in flags.In(live))
        {
            if (Read(flag, path) is var value && value.Local != LocalOf(flag))
            {
                terms.Push(value);
                il.Emit(Stloc, LocalOf(flag));
            }
        }
    }

    private static List<Term> Leaves(Term[] values, Func<Term, bool> isLeaf)
    {
        var leaves = new List<Term>();
        Array.ForEach(values, Collect);
        return leaves;

        void Collect(Term? term)
        {
            if (term is null or { IsConstant: true })
            {
                return;
            }

            if (!isLeaf(term))
            {
                Array.ForEach([term.A, term.B, term.C], Collect);
            }
            else if (!leaves.Exists(term.IsSameAs))
            {
                leaves.Add(term);
            }
        }
    }

    /// <summary>Pushes the fewest values from which some flags can be computed later: their inputs, or results already in hand.</summary>
    private FlagRecipe PushRecipe(int group, Term[] values, List<LocalBuilder> targets)
    {
        var isSmall = values.Sum(value => value.Size) <= LargestRecipe;
        var inputs = isSmall ? Leaves(values, term => term.A is null || (term.Kind == OpKind.Intrinsic && term.Local is not null)) : null;
        var results = isSmall ? Leaves(values, term => term.Local is not null) : null;
        var leaves = inputs?.Count < results?.Count ? inputs : results;
        leaves = leaves?.Count <= LazyFlags.MostOperands ? leaves : Leaves(values, _ => true);

        var operands = new Term[leaves.Count];
        for (var i = 0; i < operands.Length; i++)
        {
            var local = operandLocals[(((group * LazyFlags.MostOperands) + i) * 2) + (leaves[i].IsLong ? 1 : 0)] ??= il.DeclareLocal(TermEmitter.TypeOf(leaves[i].Width));
            operands[i] = Term.In(local, leaves[i].Width);
            terms.Push(leaves[i]);
            targets.Add(local);
        }

        var rebuilt = Array.ConvertAll(values, value => value.Replace(term => leaves.FindIndex(term.IsSameAs) is >= 0 and var index ? operands[index] : null));
        Recipes.Add(new FlagRecipe(Recipes.Count + 1, flags.Groups[group], rebuilt, operands, scratch.Recipe(group) + 1));
        return Recipes[^1];
    }

    private Term? SelectorOf(Register register, PathState path) => register.Selector is { } selector ? Read(selector, path) : null;

    private void PushAddress(Register register, Term? selector)
    {
        il.Emit(Ldarg_2);
        if (selector is not null)
        {
            terms.Push(selector);
            il.Emit(Conv_U);
            il.Emit(Ldc_I4_3);
            il.Emit(Shl);
            il.Emit(Add);
        }

        il.Emit(Ldc_I4, register.Slot * sizeof(ulong));
        il.Emit(Add);
    }
}
