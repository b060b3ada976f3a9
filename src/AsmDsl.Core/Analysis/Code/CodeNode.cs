using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>One machine instruction of a program, tied to the statement that made it.</summary>
internal sealed class CodeNode
{
    public CodeNode(DecodedInstruction instruction, IrBlock block, Effects effects, ObjectModule module, Placement placement)
    {
        Instruction = instruction;
        Block = block;
        Effects = effects;
        Module = module;
        Placement = placement;
        if (effects.IsCall || effects.CallsOut)
        {
            Link = block.Ops.Where(op => IsLink(op)).Select(op => op.Register).FirstOrDefault();
        }

        IsFaulty = module.Faulty.Count > 0 && module.Faulty.Contains(placement.Span);
    }

    public DecodedInstruction Instruction { get; }

    public ObjectModule Module { get; }

    public Placement Placement { get; }

    public IrBlock Block { get; }

    public Effects Effects { get; }

    /// <summary>Whether an operand had no value, so that only the kind of instruction can be trusted.</summary>
    public bool IsFaulty { get; }

    /// <summary>For a call or trap: the register in which it leaves the way back.</summary>
    public Register? Link { get; }

    /// <summary>Its position among all the instructions, by address.</summary>
    public int Index { get; set; }

    /// <summary>The instruction that ends where this one starts.</summary>
    public CodeNode? Previous { get; set; }

    /// <summary>The instruction that starts where this one ends.</summary>
    public CodeNode? Next { get; set; }

    /// <summary>The name of a label on it.</summary>
    public string? Label { get; set; }

    /// <summary>The <c>@routine</c> comment above its label.</summary>
    public string? Signature { get; set; }

    public ReferenceKinds ReferencedAs { get; set; }

    public ulong Address => Instruction.Address;

    public SourceSpan Span => Placement.Span;

    /// <summary>The mnemonic that the user wrote.</summary>
    public string Mnemonic => Statement.Mnemonic;

    public Statement Statement => new(Placement.Form ?? Instruction.Form, Placement.Arguments ?? [], Span);

    public bool StartsStatement => Address == (ulong)Placement.Address;

    public bool IsWholeStatement => Instruction.Length == Placement.Length;

    public bool IsInSlot => Previous is { Effects.HasSlot: true };

    /// <summary>Whether control may arrive other than from the instruction before.</summary>
    public bool IsLabelled => Label is not null || ReferencedAs != ReferenceKinds.None;

    /// <summary>Whether the instruction before it, if any, never goes on to it.</summary>
    public bool IsOnlyJumpedTo => Previous switch
    {
        null or { Effects.Stops: true } => true,
        { Effects: { AlwaysLeaves: true, HasSlot: false } } => true,

        // A label on a delay slot lets a branch enter it, and go on from there.
        { IsInSlot: true, IsLabelled: false, Previous.Effects.AlwaysLeaves: true } => true,
        _ => false,
    };

    /// <summary>The instruction before it, or the jump if that is in a delay slot.</summary>
    public CodeNode? PreviousOutsideSlot => Previous is { IsInSlot: true } ? Previous.Previous : Previous;

    /// <summary>Whether it is where a call comes back to.</summary>
    public bool FollowsCall => PreviousOutsideSlot is { Effects.IsCall: true };

    public bool IsRoutineEntry => Has(ReferenceKinds.Called | ReferenceKinds.Exported | ReferenceKinds.Declared | ReferenceKinds.Start);

    public bool Has(ReferenceKinds any) => (ReferencedAs & any) != 0;

    /// <summary>Whether an operation of a call or trap writes the address of this instruction, or one just after it.</summary>
    public bool IsLink(in Op op)
    {
        var isCallOrTrap = Effects.IsCall || Effects.CallsOut;
        if (!isCallOrTrap || op is not { Kind: OpKind.Write, Register.Role: RegisterRole.General or RegisterRole.Control })
        {
            return false;
        }

        if (Block.ConstantAt(op.A) is not { } value)
        {
            return false;
        }

        return value == Instruction.NextAddress || (Effects.IsCall && (value == Address || value == Effects.Transfer!.ReturnAddress));
    }

    /// <summary>This instruction and those after it that the same statement made.</summary>
    public IEnumerable<CodeNode> RestOfStatement()
    {
        for (var part = this; part is not null && (part == this || !part.StartsStatement); part = part.Next)
        {
            yield return part;
        }
    }

    /// <summary>Says where it is, for a message about another statement.</summary>
    public string Where(CodeNode from)
    {
        var here = Span.Location;
        return here.Path == from.Span.Location.Path ? $"line {Numerals.Decimal(here.Line)}" : here.ToString();
    }
}
