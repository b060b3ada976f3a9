using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>What an instruction may read, write and do, as its IR says.</summary>
internal sealed class Effects
{
    public Effects(IrBlock block, Register? cycleCounter = null, HashSet<Register>? selectors = null)
    {
        foreach (var op in block.Ops)
        {
            switch (op.Kind)
            {
                case OpKind.Read or OpKind.Write when op.Register == cycleCounter:
                    break;
                case OpKind.Read:
                    Note(Reads, op.Register);
                    break;
                case OpKind.Write:
                    Note(Writes, op.Register);
                    ChangesBank |= op.Register.Role == RegisterRole.Hidden && selectors?.Contains(op.Register) == true;
                    break;
                case OpKind.Load or OpKind.Store:
                    Loads |= op.Kind == OpKind.Load;
                    Stores |= op.Kind == OpKind.Store;
                    break;
                case OpKind.Jump:
                    // An instruction with several jumps has no one target.
                    Target = Jump is null ? block.ConstantAt(op.A) : null;
                    Jump = HaltsOtherwise(block, op) ? op with { Guard = Op.None } : op;
                    break;
                case OpKind.Halt or OpKind.Fault:
                    Stops |= !op.IsGuarded;
                    MayHalt |= op.Kind == OpKind.Halt;
                    break;
                case OpKind.Call when op.Target is Service { IsInvisible: false } service:
                    CallsOut = true;
                    Stops |= !op.IsGuarded && service.Halts == Halting.Always;
                    MayHalt |= service.Halts != Halting.Never;
                    Reads.AddRange(service.Reads);
                    Writes.AddRange(service.Writes);
                    break;
                case OpKind.Annul:
                    // An annul that has a guard is for the branch that is not taken.
                    Annuls = true;
                    AlwaysAnnuls |= !op.IsGuarded;
                    break;
            }
        }

        HasSlot = AfterJump(new(RelativeAddress.Here)) is { Pc: RelativeAddress.Following };
    }

    /// <summary>The registers whose values it uses, with the selector of each banked register that it touches.</summary>
    public List<Register> Reads { get; } = [];

    public List<Register> Writes { get; } = [];

    public bool Loads { get; }

    public bool Stores { get; }

    public bool CallsOut { get; }

    public bool MayHalt { get; }

    /// <summary>Whether it always halts or faults.</summary>
    public bool Stops { get; }

    public bool Annuls { get; }

    public bool AlwaysAnnuls { get; }

    public Op? Jump { get; }

    /// <summary>Where it jumps to, if the instruction itself says.</summary>
    public ulong? Target { get; }

    public Transfer? Transfer => (Transfer?)Jump?.Target;

    public bool IsCall => Transfer?.Kind == TransferKind.Call;

    /// <summary>Whether it jumps every time, and not to a routine that would come back.</summary>
    public bool AlwaysLeaves => Jump is { IsGuarded: false } && !IsCall;

    /// <summary>Whether the next instruction runs, at least sometimes, before its jump takes effect.</summary>
    public bool HasSlot { get; }

    /// <summary>Whether it does nothing but compute, load and store.</summary>
    public bool IsPlain => Jump is null && !Annuls && !CallsOut && !MayHalt && !Stops;

    public bool IsNop => IsPlain && Writes.Count == 0 && !Loads && !Stores;

    /// <summary>Whether it brings another bank of registers into view, such as the next window.</summary>
    public bool ChangesBank { get; }

    /// <summary>
    /// Whether running the two in the other order could change anything. Even loads keep their order, as they may reach a device.
    /// </summary>
    public bool DependsOn(Effects other)
    {
        var overwrites = Writes.Exists(register => other.Reads.Contains(register) || other.Writes.Contains(register));
        var bothUseMemory = (Loads || Stores) && (other.Loads || other.Stores);
        return overwrites || bothUseMemory || Reads.Exists(other.Writes.Contains);
    }

    /// <summary>Where control is after it has taken its jump, or null if it has none.</summary>
    public ControlState<RelativeAddress>? AfterJump(ControlState<RelativeAddress> before)
    {
        if (Transfer is not { } transfer)
        {
            return null;
        }

        var after = before.Jump(RelativeAddress.Following, RelativeAddress.Target, transfer.IsDelayed);
        return AlwaysAnnuls ? after.Annul(RelativeAddress.AfterFollowing) : after;
    }

    /// <summary>Whether a jump is made whenever the instruction does not halt, so that it never goes on to the next.</summary>
    private static bool HaltsOtherwise(IrBlock block, Op jump)
    {
        if (!jump.IsGuarded)
        {
            return false;
        }

        var guard = block.Ops[jump.Guard];
        var isNegation = guard.Kind == OpKind.Xor && block.ConstantAt(guard.B) == 1;
        return isNegation && Array.Exists(block.Ops, op => op.Kind == OpKind.Halt && op.Guard == guard.A);
    }

    private void Note(List<Register> list, Register register)
    {
        if (!list.Contains(register))
        {
            list.Add(register);
        }

        if (register.Selector is { } selector && !Reads.Contains(selector))
        {
            Reads.Add(selector);
        }
    }
}
