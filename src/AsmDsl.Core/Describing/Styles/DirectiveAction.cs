using AsmDsl.Describing.Reading;
using AsmDsl.Linking;

namespace AsmDsl.Describing.Styles;

/// <summary>What a directive does, with the options of its kind. Directives with equal actions are synonyms.</summary>
internal sealed record DirectiveAction(ActionKind Kind)
{
    /// <summary>The <see cref="Bits"/> that stand for one cell.</summary>
    public const int Cell = 0;

    /// <summary>The <see cref="Bits"/> that stand for the machine's word.</summary>
    public const int Word = -1;

    public const long LargestAlignment = 1 << 24;

    private static readonly string[] KindNames = Array.ConvertAll(Enum.GetNames(typeof(ActionKind)), name => name.ToLowerInvariant());

    /// <summary>The size of each value or reserved item.</summary>
    public int Bits { get; init; } = Cell;

    public int? Radix { get; init; }

    /// <summary>For data: whether the first operand is a label for it.</summary>
    public bool IsNamed { get; init; }

    /// <summary>For a string: whether a zero follows it.</summary>
    public bool EndsInZero { get; init; }

    /// <summary>For an equate: whether the name may be given another value later.</summary>
    public bool IsVariable { get; init; }

    /// <summary>For an alignment that takes no operand: its number of cells.</summary>
    public long? Boundary { get; init; }

    /// <summary>For an alignment: whether its operand is a power of two's exponent.</summary>
    public bool IsPower { get; init; }

    public SectionKind Section { get; init; }

    /// <summary>Whether it works on the text, and so has no entry in the instruction set.</summary>
    public bool IsTextual => Kind is ActionKind.Include or ActionKind.Radix or ActionKind.Ignore;

    public static DirectiveAction Read(TokenReader tokens)
    {
        var action = new DirectiveAction((ActionKind)Array.IndexOf(KindNames, tokens.OneOf(KindNames)));
        return action.Kind switch
        {
            ActionKind.Data => ReadDataOptions(action with { Bits = ReadSize(tokens) }, tokens),
            ActionKind.Reserve => action with { Bits = ReadSize(tokens) },
            ActionKind.Float => action with { Bits = ReadFloatSize(tokens) },
            ActionKind.String => action with { EndsInZero = TryOption(tokens, "terminated") },
            ActionKind.Equate => action with { IsVariable = TryOption(tokens, "variable") },
            ActionKind.Section => action with { Section = ReadSection(tokens) },
            ActionKind.Radix when !tokens.AtEnd => action with { Radix = ReadRadix(tokens) },
            ActionKind.Align when tokens.Current.Kind == TokenKind.Number => action with { Boundary = ReadBoundary(tokens) },
            ActionKind.Align => action with { IsPower = TryOption(tokens, "power") },
            _ => action,
        };
    }

    public static int ReadRadix(TokenReader tokens)
    {
        var span = tokens.Current.Span;
        var radix = (int)tokens.Number("a radix", 2, 16);
        return IsRadix(radix) ? radix : throw DescriptionException.Impossible(span, "a radix is 2, 8, 10 or 16");
    }

    public static bool IsRadix(long radix) => radix is 2 or 8 or 10 or 16;

    private static bool TryOption(TokenReader tokens, string option) => tokens.Try(",") && tokens.OneOf(option) == option;

    private static int ReadSize(TokenReader tokens)
    {
        if (tokens.Current.Kind != TokenKind.Number)
        {
            return tokens.Try("word") ? Word : Cell;
        }

        var bits = (int)tokens.Number("a width", 1, 64);
        tokens.Expect("bits");
        return bits;
    }

    private static int ReadFloatSize(TokenReader tokens)
    {
        var span = tokens.Current.Span;
        var bits = ReadSize(tokens);
        return bits is 32 or 64 ? bits : throw DescriptionException.Impossible(span, "write float 32 bits or float 64 bits");
    }

    private static DirectiveAction ReadDataOptions(DirectiveAction action, TokenReader tokens)
    {
        while (tokens.Try(","))
        {
            action = tokens.OneOf("radix", "named") == "radix" ? action with { Radix = ReadRadix(tokens) } : action with { IsNamed = true };
        }

        return action;
    }

    private static SectionKind ReadSection(TokenReader tokens) => tokens.OneOf("code", "data", "zeros") switch
    {
        "code" => SectionKind.Code,
        "data" => SectionKind.Data,
        _ => SectionKind.Zeroed,
    };

    private static long ReadBoundary(TokenReader tokens)
    {
        var span = tokens.Current.Span;
        var cells = tokens.Number("a number of cells", 1, LargestAlignment);
        return (cells & (cells - 1)) == 0 ? cells : throw DescriptionException.Impossible(span, "an alignment is a power of two");
    }
}
