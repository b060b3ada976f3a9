using System.Globalization;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>Reads what follows <c>@routine</c> or <c>@data</c>. It reports the first mistake in an annotation and no more.</summary>
internal sealed class SignatureParser(AnnotationCursor cursor, Image image, DiagnosticBag diagnostics)
{
    private const string RoutineExample = "@routine int Sum(int a, int b)";
    private const string DataExample = "@data int, @data int[10] or @data int Total";

    private string example = RoutineExample;

    public RoutineAnnotation? ReadRoutine(AnnotatedLabel label)
    {
        var (resultSpan, resultType) = (cursor.Next, (CarriedType?)null);
        if (!cursor.Try("void") && (resultType = ReadType()) is null)
        {
            return null;
        }

        var parameters = new List<SignatureValue>();
        var places = new List<(SourceSpan Type, SourceSpan Register)>();
        if (ReadIdentifier("the method's name") is not { } name || !Require('(') || !ReadParameters(parameters, places))
        {
            return null;
        }

        if (resultType is null && cursor.Next is var word && cursor.Try("in"))
        {
            diagnostics.Report(Rules.BadAnnotation, word, "a void routine has no result to put in a register; give it a result type, or remove this");
            return null;
        }

        if (ReadRegister() is not { } register || !RequireEnd())
        {
            return null;
        }

        places.Add((resultSpan, register));
        var signature = new Signature(name.Text, parameters, resultType is null ? null : new SignatureValue(resultType, string.Empty, NameOf(register)));
        if (SignatureRules.Check(image.Machine, signature) is { } mistake)
        {
            diagnostics.Report(mistake.Problem, mistake.IsInRegister ? places[mistake.Index].Register : places[mistake.Index].Type);
        }

        return new RoutineAnnotation(signature, name, label);
    }

    public DataAnnotation? ReadData(AnnotatedLabel label)
    {
        example = DataExample;
        var typeSpan = cursor.Next;
        int? length = null;
        if (ReadType(mayHaveLength: true) is not { } type || (cursor.Try('[') && ((length = ReadLength()) is null || !Require(']'))))
        {
            return null;
        }

        SourceSpan? name = null;
        if ((!cursor.AtEnd && (name = ReadIdentifier("the property's name, or nothing")) is null) || !RequireEnd())
        {
            return null;
        }

        if (SignatureRules.CheckData(image.Machine, type, length, label.Symbol) is { } problem)
        {
            diagnostics.Report(problem, typeSpan);
        }

        return type.IsSpan || (type == CarriedType.String && length is not null) ? null : new DataAnnotation(type, length, name?.Text, name ?? typeSpan, label);
    }

    private static string? NameOf(SourceSpan register) => register.Length == 0 ? null : register.Text;

    private bool ReadParameters(List<SignatureValue> parameters, List<(SourceSpan Type, SourceSpan Register)> places)
    {
        if (cursor.Try(')'))
        {
            return true;
        }

        do
        {
            var typeSpan = cursor.Next;
            if (ReadType() is not { } type)
            {
                return false;
            }

            if (cursor.Next.Text == "in")
            {
                return Expected("the parameter's name");
            }

            if (ReadIdentifier("the parameter's name") is not { } name || ReadRegister() is not { } register)
            {
                return false;
            }

            if (parameters.Exists(other => other.Name == name.Text))
            {
                diagnostics.Report(Rules.BadName, name, $"two parameters are called '{name.Text}'; rename one of them");
                return false;
            }

            if (parameters.Count == SignatureRules.MostParameters)
            {
                diagnostics.Report(Rules.LimitExceeded, name, $"a routine may have at most {SignatureRules.MostParameters} parameters; pass a span instead");
                return false;
            }

            parameters.Add(new SignatureValue(type, name.Text, NameOf(register)));
            places.Add((typeSpan, register));
        }
        while (cursor.Try(','));

        return cursor.Try(')') || Expected("',' or ')'");
    }

    private CarriedType? ReadType(bool mayHaveLength = false)
    {
        var type = ReadTypeName(mayBeSpan: true);
        if (type is null || mayHaveLength || cursor.Next.Text != "[")
        {
            return type;
        }

        diagnostics.Report(
            Rules.BadAnnotation, cursor.Next, $"an array is passed as Span<{type.Scalar.Name}>, or as ReadOnlySpan<{type.Scalar.Name}> if it is only read");
        return null;
    }

    private CarriedType? ReadTypeName(bool mayBeSpan)
    {
        var word = cursor.ReadWord();
        var name = word.Text;
        if (CarriedType.FindScalar(name) is { } scalar)
        {
            return new CarriedType(scalar);
        }

        if (mayBeSpan && name is "string" or "String")
        {
            return CarriedType.String;
        }

        if (mayBeSpan && name is "Span" or "ReadOnlySpan")
        {
            return Require('<') && ReadTypeName(mayBeSpan: false) is { } element && Require('>')
                ? element with { PassedAs = name == "Span" ? PassedAs.Span : PassedAs.ReadOnlySpan }
                : null;
        }

        if (name.Length == 0)
        {
            Expected("a type");
            return null;
        }

        var hint = cursor.Next.Text == "(" ? "; put the result type, or void, before the name"
            : !mayBeSpan ? "; a span holds numbers, bool or char"
            : Spelling.Suggest(name, CarriedType.Names) is { Length: > 0 } close ? close
            : $"; the types are {CarriedType.Choices}";
        diagnostics.Report(Rules.BadAnnotation, word, $"'{name}' is not a type that can be used here{hint}");
        return null;
    }

    /// <summary>Reads <c>in REGISTER</c>. The result is empty if that is not there, and null after a mistake.</summary>
    private SourceSpan? ReadRegister()
    {
        if (!cursor.Try("in"))
        {
            return default(SourceSpan);
        }

        var register = cursor.ReadWord();
        return register.Length > 0 || Expected("a register") ? register : null;
    }

    private int? ReadLength()
    {
        var word = cursor.ReadWord();
        var text = word.Text;
        var isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var isNumber = long.TryParse(
            isHex ? text.Substring(2) : text, isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if ((isNumber ? number : image.FindSymbol(text) is { Space: null } constant ? constant.Value : 0) is > 0 and <= int.MaxValue and var length)
        {
            return (int)length;
        }

        diagnostics.Report(
            Rules.BadAnnotation,
            word.Length > 0 ? word : cursor.Next,
            $"'{text}' is not a length; write a number from 1 to {int.MaxValue}, or the name of a constant that the program defines");
        return null;
    }

    private SourceSpan? ReadIdentifier(string what)
    {
        var next = cursor.Next;
        if (next.Length > SignatureRules.LongestName)
        {
            diagnostics.Report(Rules.BadName, next, $"this name has {next.Length} characters, and the limit is {SignatureRules.LongestName}; shorten it");
            return null;
        }

        return (next.Text is [var first, ..] && (char.IsLetter(first) || first == '_')) || Expected(what) ? cursor.ReadName() : null;
    }

    private bool Require(char punctuation) => cursor.Try(punctuation) || Expected($"'{punctuation}'");

    // A signature pasted from C# may bring its semicolon.
    private bool RequireEnd()
    {
        cursor.Try(';');
        return cursor.AtEnd || Expected("the end of the annotation");
    }

    private bool Expected(string what)
    {
        var found = cursor.AtEnd ? "the annotation ends" : $"found '{cursor.Next.Text}'";
        diagnostics.Report(Rules.BadAnnotation, cursor.Next, $"expected {what}, but {found}; write it like {example}");
        return false;
    }
}
