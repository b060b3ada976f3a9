using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>One instruction at one address.</summary>
/// <param name="Instructions">The set that it belongs to.</param>
/// <param name="Form">Its entry in the table.</param>
/// <param name="Address">Where it is.</param>
/// <param name="Length">Its length in cells.</param>
/// <param name="Fields">The bits of each of the form's operands.</param>
/// <param name="IsCanonical">Whether the ignored bits are as the assembler writes them.</param>
internal sealed record DecodedInstruction(
    InstructionSet Instructions, Form Form, ulong Address, int Length, DecodedField[] Fields, bool IsCanonical)
{
    /// <summary>Whether it belongs to a checked run, in which its meaning may make tests that the machine itself does not.</summary>
    public bool IsChecked { get; init; }

    /// <summary>
    /// The unit before it in its image, or zero, on a machine that <see cref="InstructionSet.LooksBack"/>. It may decide what kind of
    /// transfer a jump is, but never what the instruction does, since control may come from elsewhere.
    /// </summary>
    public ulong PreviousUnit { get; private init; }

    public ulong NextAddress => (Address + (ulong)Length) & Instructions.Space.AddressMask;

    /// <summary>The instruction with what its meaning may ask about the image that it stands in.</summary>
    public DecodedInstruction In(Image image)
    {
        var before = Address - (ulong)Instructions.UnitCells;
        return Instructions.LooksBack && image.SegmentAt(Instructions.Space, before) is { } segment
            ? this with { PreviousUnit = segment.Read(before, Instructions.UnitCells) }
            : this;
    }

    /// <summary>Works out what the instruction does. The caller keeps the result if it needs it again.</summary>
    public IrBlock Lift()
    {
        var builder = new InstructionBuilder(this);
        Form.Meaning!(builder);
        return builder.Finish();
    }

    public FieldSite SiteOf(in DecodedField field) => Instructions.SiteOf((long)Address, Length, field.BitOffset, null);
}
