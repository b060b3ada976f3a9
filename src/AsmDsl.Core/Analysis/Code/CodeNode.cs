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
        (Instruction, Block, Effects, Module, Placement) = (instruction, block, effects, module, placement);
        Link = effects.IsCall || effects.CallsOut ? block.Ops.Where(op => IsLink(op)).Select(op => op.Register).FirstOrDefault() : null;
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

    public Marks Marks { get; set; }

    public ulong Address => Instruction.Address;

    public SourceSpan Span => Placement.Span;

    /// <summary>The mnemonic that the user wrote.</summary>
    public string Mnemonic => Placement.Form?.Mnemonic ?? Instruction.Form.Mnemonic;

    public Statement Statement => new(Placement.Form ?? Instruction.Form, Placement.Arguments ?? [], Span);

    public bool StartsStatement => Address == (ulong)Placement.Address;

    public bool IsWholeStatement => Instruction.Length == Placement.Length;

    public bool IsInSlot => Previous is { Effects.HasSlot: true };

    /// <summary>Whether control may arrive other than from the instruction before.</summary>
    public bool IsLabelled => Label is not null || Marks != Marks.None;

    /// <summary>Whether the instruction before it, if any, never goes on to it.</summary>
    public bool IsOnlyJumpedTo => Previous is null or { Effects.Stops: true } or { Effects: { AlwaysLeaves: true, HasSlot: false } }
        || Previous is { IsInSlot: true, IsLabelled: false, Previous.Effects.AlwaysLeaves: true };

    /// <summary>Whether it is where a call comes back to.</summary>
    public bool FollowsCall => (Previous is { IsInSlot: true } ? Previous.Previous : Previous) is { Effects.IsCall: true };

    public bool IsRoutineEntry => Has(Marks.Called | Marks.Exported | Marks.Declared | Marks.Start);

    public bool Has(Marks any) => (Marks & any) != 0;

    /// <summary>Whether an operation of a call or trap writes the address of this instruction, or one just after it.</summary>
    public bool IsLink(in Op op) => op.Kind == OpKind.Write && (Effects.IsCall || Effects.CallsOut) && op.Register.Role is RegisterRole.General or RegisterRole.Control
        && Block.ConstantAt(op.A) is { } value
        && (value == Instruction.NextAddress || (Effects.IsCall && (value == Address || value == Effects.Transfer!.ReturnAddress)));

    /// <summary>This instruction and those after it that the same statement made.</summary>
    public IEnumerable<CodeNode> RestOfStatement()
    {
        for (var part = this; part is not null && (part == this || !part.StartsStatement); part = part.Next)
        {
            yield return part;
        }
    }

    /// <summary>Says where it is, for a message about another statement.</summary>
    public string Where(CodeNode from) =>
        Span.Location is var here && here.Path == from.Span.Location.Path ? $"line {Numerals.Decimal(here.Line)}" : here.ToString();
}

/// <summary>The ways in which a program points at an instruction.</summary>
[Flags]
internal enum Marks
{
    None = 0,
    BranchedTo = 1,
    Called = 2,

    /// <summary>Its address is used as a value.</summary>
    AddressTaken = 4,
    Exported = 8,

    /// <summary>An annotation says that a routine starts here.</summary>
    Declared = 16,

    /// <summary>The whole program starts here.</summary>
    Start = 32,
}
