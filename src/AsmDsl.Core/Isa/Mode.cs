using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>
/// One way to write an operand, with syntax, bits and meaning of its own. The first bits of its pattern fill the operand's field;
/// any more follow the instruction, in the order of the operands.
/// </summary>
/// <param name="name">Its name in the builder.</param>
/// <param name="syntax">How it is written.</param>
/// <param name="pattern">Its bits.</param>
/// <param name="summary">What it is, as a phrase that starts in lower case.</param>
/// <param name="meaning">What it names. Null for another spelling of bits that some other mode decodes.</param>
internal sealed class Mode(string name, Syntax syntax, Pattern pattern, string summary, Func<InstructionBuilder, Location>? meaning = null)
    : Template(syntax, pattern, summary)
{
    public string Name { get; } = name;

    public Func<InstructionBuilder, Location>? Meaning { get; } = meaning;

    /// <summary>The mode, with operands in the same order, for when they do not fit this one. See <see cref="Form.Otherwise"/>.</summary>
    public Mode? Otherwise { get; init; }

    /// <summary>Whether the builder converts the mode's one operand to it without being asked.</summary>
    public bool IsImplicit { get; init; }

    /// <summary>The C# operator with which the builder joins the mode's two operands, if any.</summary>
    public string? Operator { get; init; }

    /// <summary>Whether the builder leaves it out, because it is only another way to write what the builder can say.</summary>
    public bool IsTextOnly { get; init; }
}
