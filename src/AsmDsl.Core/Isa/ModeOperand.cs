using AsmDsl.Assembling;
using AsmDsl.Parsing;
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

    /// <summary>The mode, with operands in the same order, to use when they do not fit this one. See <see cref="Form.Otherwise"/>.</summary>
    public Mode? Otherwise { get; init; }

    /// <summary>Whether the builder converts the mode's one operand to it without being asked.</summary>
    public bool IsImplicit { get; init; }

    /// <summary>The C# operator with which the builder joins the mode's two operands, if any.</summary>
    public string? Operator { get; init; }

    /// <summary>Whether the builder leaves it out, because it is only another way to write what the builder can say.</summary>
    public bool IsTextOnly { get; init; }
}

/// <summary>A sub-table of modes that instructions share.</summary>
/// <param name="Name">Follows the machine's family in the builder's type name. Tables of one name share that type.</param>
/// <param name="Modes">The modes. Text takes the one that reads furthest, and of those the first.</param>
internal sealed record ModeTable(string Name, IReadOnlyList<Mode> Modes)
{
    /// <summary>Whether a mode has a comma outside brackets, so that a comma need not end the operand.</summary>
    public bool HasBareCommas { get; init; }
}

/// <summary>An operand that has several modes. Its payload is a <see cref="ModeUse"/>.</summary>
/// <param name="name">Its name on the reference card.</param>
/// <param name="width">The width of its field in the instruction.</param>
/// <param name="table">The modes that can be written.</param>
/// <param name="summary">What it is, as a phrase that starts in lower case.</param>
/// <param name="allows">Which of them this operand may have; all, if null.</param>
internal class ModeOperand(string name, int width, ModeTable table, string summary, Func<Mode, bool>? allows = null) : Operand(name, width, summary)
{
    private Mode[]? decodable;

    public ModeTable Table { get; } = table;

    /// <summary>The table's modes, as an array for the parser's inner loop.</summary>
    public Mode[] Modes => field ??= [.. Table.Modes];

    public bool HasChoices => Array.Exists(Modes, mode => mode.Otherwise is not null);

    public IReadOnlyList<Mode> Decodable => decodable ??= [.. Table.Modes.Where(mode => mode.Meaning is not null && Allows(mode))];

    public override string Expected => Summary;

    public bool Allows(Mode mode) => allows?.Invoke(mode) ?? true;

    public override object? Read(Scanner scanner) => FormMatcher.ReadMode(scanner, this);

    public override object Bind(Layout layout, Argument argument)
    {
        if (argument.Payload is not ModeUse use)
        {
            return argument.Payload;
        }

        var parts = layout.Bind(use.Mode, use.Parts);
        return parts == use.Parts ? use : new ModeUse(use.Mode, parts);
    }
}
