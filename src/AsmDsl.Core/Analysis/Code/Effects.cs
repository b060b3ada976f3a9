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
                    (Jump, Target) = (HaltsOtherwise(block, op) ? op with { Guard = Op.None } : op, Jump is null ? block.ConstantAt(op.A) : null);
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
    public bool HasSlot => Transfer is { IsDelayed: true } && !AlwaysAnnuls;

    /// <summary>Whether it does nothing but compute, load and store.</summary>
    public bool IsPlain => Jump is null && !Annuls && !CallsOut && !MayHalt && !Stops;

    public bool IsNop => IsPlain && Writes.Count == 0 && !Loads && !Stores;

    /// <summary>Whether it brings another bank of registers into view, such as the next window.</summary>
    public bool ChangesBank { get; }

    /// <summary>Whether running the two in the other order could change anything. Even loads keep their order, as they may reach a device.</summary>
    public bool DependsOn(Effects other) =>
        Writes.Exists(register => other.Reads.Contains(register) || other.Writes.Contains(register))
        || Reads.Exists(other.Writes.Contains)
        || ((Loads || Stores) && (other.Loads || other.Stores));

    /// <summary>Whether a jump is made whenever the instruction does not halt, so that it never goes on to the next.</summary>
    private static bool HaltsOtherwise(IrBlock block, Op jump) => jump.IsGuarded && block.Ops[jump.Guard] is { Kind: OpKind.Xor } opposite
        && block.ConstantAt(opposite.B) == 1 && Array.Exists(block.Ops, op => op.Kind == OpKind.Halt && op.Guard == opposite.A);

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
