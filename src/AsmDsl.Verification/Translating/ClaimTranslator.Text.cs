using System.Globalization;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

// Strings: interpolation, concatenation and equality.
internal sealed partial class ClaimTranslator
{
    [GeneratedRegex(@"\{\{|\}\}|\{[^{}]*\}|[^{}]+|.")]
    private static partial Regex FormatPart { get; }

    /// <summary>An expression without the cast that boxes it, and with its real type.</summary>
    private static Expression Unboxed(Expression node) => node switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast
            when node.Type == typeof(object) => cast.Operand,
        ConstantExpression { Value: { } value } => Expression.Constant(value),
        _ => node,
    };

    private SymbolicText? TextMethod(MethodCallExpression call)
    {
        var arguments = call.Arguments.ToArray();
        var takesParams = call.Method.GetParameters() is [.., { ParameterType.IsArray: true }];
        if (takesParams && arguments is [.. var leading, NewArrayExpression { NodeType: ExpressionType.NewArrayInit } rest])
        {
            arguments = [.. leading, .. rest.Expressions];
        }

        return (call.Method.Name, arguments) switch
        {
            (nameof(ToString), []) when call.Object is not null => Spell(call.Object),
            (nameof(ToString), [ConstantExpression { Value: CultureInfo culture }])
                when call.Object is not null && culture == CultureInfo.InvariantCulture => Spell(call.Object),
            (nameof(string.Concat), _) =>
                arguments.Aggregate(SymbolicText.Of(terms, string.Empty), (text, part) => text.Append(Spell(part))),
            (nameof(string.Format), [ConstantExpression { Value: string format }, .. var holes]) =>
                Format(format, Array.ConvertAll(holes, Spell)),
            _ => null,
        };
    }

    private SymbolicText Format(string format, SymbolicText[] holes) =>
        FormatPart.Matches(format).Aggregate(SymbolicText.Of(terms, string.Empty), (text, part) => text.Append(part.Value switch
        {
            "{{" or "}}" => SymbolicText.Of(terms, part.Value[..1]),
            ['{', .. var hole, '}']
                when int.TryParse(hole, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && index < holes.Length =>
                holes[index],
            ['{' or '}', ..] => throw new UndecidedException(
                $"a solver cannot follow the format {part.Value} in \"{format}\"; leave out its width and format"),
            var literal => SymbolicText.Of(terms, literal),
        }));

    private SymbolicText Spell(Expression boxed)
    {
        var node = Unboxed(boxed);
        return Evaluate(node) switch
        {
            SymbolicText text => text,
            Number truth when node.Type == typeof(bool) =>
                SymbolicText.Select(truth.Term, SymbolicText.Of(terms, bool.TrueString), SymbolicText.Of(terms, bool.FalseString)),
            Number character when node.Type == typeof(char) => SymbolicText.Of(terms, [TextPiece.Character(character.Term)]),
            Number number when node.Type.IsValueType => SymbolicText.Of(terms, TextPiece.Numeral(number)),
            _ => throw Refuse(node),
        };
    }

    private Term AreEqual(SymbolicText a, SymbolicText b) => a.Pairs(b).Aggregate(terms.False, (any, pair) =>
    {
        if (TextPiece.AreEqual(terms, pair.First, pair.Second) is { } equal)
        {
            return any | (pair.When & equal);
        }

        context.RequireNever(
            guard & pair.When,
            "a solver cannot compare texts with numbers that touch digits, or that stand beside characters which depend on the inputs");
        return any;
    });

    /// <summary>Text as it passes to or from a machine, where a character has to be a byte.</summary>
    private SymbolicText Ascii(SymbolicText text)
    {
        context.RequireNever(guard & text.IsBeyondAscii(terms), "a solver cannot follow text that is not ASCII; add a precondition");
        return text;
    }
}
