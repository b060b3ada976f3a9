using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>An operand that has several modes. Its payload is a <see cref="ModeUse"/>.</summary>
/// <param name="name">Its name on the reference card.</param>
/// <param name="width">The width of its field in the instruction.</param>
/// <param name="table">The modes that can be written.</param>
/// <param name="summary">What it is, as a phrase that starts in lower case.</param>
/// <param name="allows">Which of them this operand may have; all, if null.</param>
internal class ModeOperand(string name, int width, ModeTable table, string summary, Func<Mode, bool>? allows = null)
    : Operand(name, width, summary)
{
    public ModeTable Table { get; } = table;

    /// <summary>The table's modes, as an array for the parser's inner loop. It may be given in another order than the decoder's.</summary>
    public Mode[] Modes { get => field ??= [.. Table.Modes]; init; }

    public bool HasChoices => Array.Exists(Modes, mode => mode.Otherwise is not null);

    /// <summary>The modes that the decoder tries: those that are allowed here and have a meaning of their own.</summary>
    public IReadOnlyList<Mode> Decodable => field ??= [.. Table.Modes.Where(mode => mode.Meaning is not null && Allows(mode))];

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
