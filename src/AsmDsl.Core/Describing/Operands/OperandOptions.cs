using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Operands;

/// <summary>What follows the colon of an <c>operand</c> that has no modes.</summary>
internal sealed class OperandOptions
{
    private const long LargestFactor = 1 << 16;

    public static readonly string[] Words =
    [
        "signed", "unsigned", "address", "relative", "page", "register", "names", "optional",
        "times", "plus", "range", "or", "literal", "advice",
    ];

    /// <summary>The options that go with each kind of operand. A plain value has the empty name.</summary>
    private static readonly Dictionary<string, string[]> Companions = new()
    {
        [""] = ["signed", "unsigned", "or unsigned", "or hex", "times", "plus", "range", "advice"],
        ["address"] = ["unsigned", "times", "plus", "range", "literal", "or hex", "advice"],
        ["relative"] = ["signed", "unsigned", "times", "plus", "literal", "or hex", "advice"],
        ["page"] = ["unsigned", "times", "literal", "or hex", "advice"],
        ["register"] = ["or number"],
        ["names"] = [],
        ["optional"] = [],
    };

    private readonly Dictionary<string, SourceSpan> given = [];

    public SourceSpan Span { get; private set; }

    /// <summary>The width of the field in bits, of which a decimal digit takes four.</summary>
    public int Width { get; private set; }

    /// <summary>The width in decimal digits, or zero on a binary machine.</summary>
    public int Digits { get; private set; }

    public string Kind { get; private set; } = string.Empty;

    /// <summary>What a distance or page is taken from: <c>here</c>, <c>next</c> or <c>field</c>.</summary>
    public string Origin { get; private set; } = string.Empty;

    public DescribedMemory? Memory { get; private set; }

    public long Times { get; private set; } = 1;

    public long Plus { get; private set; }

    public (long Least, long Greatest)? Range { get; private set; }

    /// <summary>The registers or words that may be written, with their numbers.</summary>
    public List<(Token Name, long Number)> Members { get; } = [];

    public string? Advice { get; private set; }

    public string? Summary { get; private set; }

    /// <summary>The greatest number that the field holds, read without a sign.</summary>
    public long Greatest => Digits > 0 ? (long)Math.Pow(10, Digits) - 1 : (long)Bits.Mask(Math.Min(Width, 63));

    public static OperandOptions Read(Description description, TokenReader tokens)
    {
        var options = new OperandOptions();
        var first = tokens.Current.Span;
        options.Width = ReadWidth(description, tokens, Bits.MaxWidth);
        options.Digits = description.Instructions.Digits > 0 ? options.Width / DecimalDigits.BitsPerDigit : 0;
        var hasMore = tokens.Try(",");
        while (hasMore)
        {
            hasMore = options.ReadOption(description, tokens);
        }

        options.Span = tokens.Since(first);
        options.Summary = tokens.TryText();
        options.CheckCompanions();
        return options;
    }

    /// <summary>Reads the width of a field, which a decimal machine gives in digits, and returns it in bits.</summary>
    public static int ReadWidth(Description description, TokenReader tokens, int mostBits)
    {
        if (description.Instructions.Digits == 0)
        {
            return tokens.Width(mostBits);
        }

        var digits = (int)tokens.Number("a width", 1, Math.Min(15, mostBits / DecimalDigits.BitsPerDigit));
        tokens.OneOf("digits", "digit");
        return digits * DecimalDigits.BitsPerDigit;
    }

    public bool Has(string option) => given.ContainsKey(option);

    /// <summary>The bits of the field that holds a number.</summary>
    public ulong BitsOf(long number) => Digits > 0 ? DecimalDigits.Of((ulong)number, Digits) : (ulong)number & Bits.Mask(Width);

    /// <summary>Reads one option and the comma after it, and says whether there was one.</summary>
    private bool ReadOption(Description description, TokenReader tokens)
    {
        var first = tokens.Current.Span;
        var word = tokens.OneOf(Words);
        var option = word == "or" ? $"or {tokens.OneOf("unsigned", "hex", "number")}" : word;
        if (given.ContainsKey(option))
        {
            throw DescriptionException.Twice(first, $"'{option}'", first);
        }

        given[option] = tokens.Since(first);
        Kind = Kind.Length == 0 && Companions.ContainsKey(option) ? option : Kind;
        switch (option)
        {
            case "register" or "names":
                return ReadMembers(tokens, areWords: option == "names");
            case "optional":
                Members.Add((tokens.Text("the word"), 1));
                break;
            case "address":
                Memory = tokens.Try("in") ? description.Names.Memory(tokens.Name("a memory")) : null;
                break;
            case "relative":
                Origin = tokens.Try("to") ? tokens.OneOf("next", "here", "field") : throw tokens.Unexpected("'to next' or 'to here'");
                break;
            case "page":
                Origin = tokens.Try("of") ? tokens.OneOf("next", "here") : throw tokens.Unexpected("'of next' or 'of here'");
                break;
            case "times":
                Times = tokens.Number("the factor", -LargestFactor, LargestFactor);
                break;
            case "plus":
                Plus = tokens.Number("the addend", -uint.MaxValue, uint.MaxValue);
                break;
            case "range":
                var least = tokens.Number("the least value", long.MinValue, long.MaxValue);
                tokens.Expect("to");
                Range = (least, tokens.Number("the greatest value", least, long.MaxValue));
                break;
            case "advice":
                Advice = tokens.Text("the advice").Text;
                break;
        }

        return tokens.Try(",");
    }

    private bool ReadMembers(TokenReader tokens, bool areWords)
    {
        long next = 0;
        do
        {
            if (Members.Count > 0 && !areWords && tokens.Current.Is("or"))
            {
                return true;
            }

            if (tokens.Try("-"))
            {
                next++;
                continue;
            }

            var names = areWords && tokens.Current.Kind == TokenKind.Text ? [tokens.Take()] : NameList.ReadItem(tokens, "a name");
            next = tokens.Try("=") ? tokens.Number("its number", 0, int.MaxValue / 2) : next;
            names.ForEach(name => Members.Add((name, next++)));
            if (next - 1 > Greatest || Members.Count > DescriptionLimits.Registers)
            {
                var most = Numerals.Decimal(Math.Min(Greatest, DescriptionLimits.Registers - 1));
                var message = $"'{names.Last().Text}' would be number {Numerals.Decimal(next - 1)}, and the field holds 0 to {most}";
                throw DescriptionException.Widths(names[0].Span, message);
            }
        }
        while (tokens.Try(","));
        return Members.Count > 0 ? false : throw tokens.Unexpected("a name");
    }

    private void CheckCompanions()
    {
        foreach (var option in given.Keys.Where(option => option != Kind))
        {
            var reason = option switch
            {
                _ when !Companions[Kind].Contains(option) => $"does not go with {(Kind.Length > 0 ? $"'{Kind}'" : "a plain value")}",
                "unsigned" when Has("signed") => "does not go with 'signed'; to take both, write 'signed, or unsigned'",
                "or unsigned" when !Has("signed") => "follows 'signed'",
                "or hex" when !Has(Kind.Length == 0 ? "signed" : "literal") => "follows 'signed' or 'literal'",
                "or hex" when Kind.Length == 0 && (Has("times") || Has("plus")) => "does not go with 'times' or 'plus'",
                "times" when Times == 0 => "cannot be 0",
                "times" when Kind == "page" && (Times & (Times - 1)) != 0 => "must be a power of two for a page",
                "signed" when Digits > 0 => "does not go with decimal digits",
                _ => null,
            };
            if (reason is not null)
            {
                throw DescriptionException.Impossible(given[option], $"'{option}' {reason}");
            }
        }

        var isComputed = Kind is "relative" or "page" || Has("times") || Has("plus");
        if ((isComputed && Width > 32) || (Kind is "relative" or "page" && Digits > 0))
        {
            throw DescriptionException.Impossible(Span, "an operand that is scaled, relative or paged is binary, and has up to 32 bits");
        }

        if (Kind == "optional" && Width != 1)
        {
            throw DescriptionException.Widths(Span, "an optional word is 1 bit");
        }
    }
}
