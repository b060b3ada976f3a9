using System.Globalization;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>Reads what follows <c>@routine</c> or <c>@data</c>.</summary>
/// <remarks>
/// <code>
/// routine:   (void | type) name ( [parameter {, parameter}] ) [in register]
/// parameter: type name [in register]
/// data:      type [ '[' length ']' ] [name]
/// </code>
/// A method that returns null or false has reported why, and its caller stops. So an annotation gives at most one diagnostic.
/// </remarks>
internal sealed class SignatureParser(AnnotationCursor cursor, Image image, DiagnosticBag diagnostics)
{
    private const string RoutineExample = "@routine int Sum(int a, int b)";
    private const string DataExample = "@data int, @data int[10] or @data int Total";

    private string example = RoutineExample;

    public RoutineAnnotation? ReadRoutine(AnnotatedLabel label)
    {
        var resultSpan = cursor.Next;
        var isVoid = cursor.Try("void");
        var resultType = isVoid ? null : ReadType();
        if (!isVoid && resultType is null)
        {
            return null;
        }

        if (ReadIdentifier("the method's name") is not { } name || ReadParameters() is not { } parameters)
        {
            return null;
        }

        var afterParameters = cursor.Next;
        if (isVoid && cursor.Try("in"))
        {
            const string Message = "a void routine has no result to put in a register; give it a result type, or remove this";
            diagnostics.Report(Rules.BadAnnotation, afterParameters, Message);
            return null;
        }

        if (ReadRegister() is not { } register || !RequireEnd())
        {
            return null;
        }

        var result = resultType is null ? null : new WrittenValue(resultType, string.Empty, resultSpan, register);
        var signature = new Signature(name.Text, parameters.ConvertAll(parameter => parameter.Value), result?.Value);
        if (SignatureRules.Check(image.Machine, signature) is { } mistake)
        {
            var culprit = mistake.Index < parameters.Count ? parameters[mistake.Index] : result!;
            diagnostics.Report(mistake.Problem, mistake.IsInRegister ? culprit.Register : culprit.TypeSpan);
        }

        return new RoutineAnnotation(signature, name, label);
    }

    public DataAnnotation? ReadData(AnnotatedLabel label)
    {
        example = DataExample;
        var typeSpan = cursor.Next;
        if (ReadTypeName(isElement: false) is not { } type)
        {
            return null;
        }

        int? length = null;
        if (cursor.Try('['))
        {
            length = ReadLength();
            if (length is null || !Require(']'))
            {
                return null;
            }
        }

        var isNamed = !cursor.AtEnd;
        var name = isNamed ? ReadIdentifier("the property's name, or nothing") : null;
        if ((isNamed && name is null) || !RequireEnd())
        {
            return null;
        }

        if (SignatureRules.CheckData(image.Machine, type, length, label.Symbol) is { } problem)
        {
            diagnostics.Report(problem, typeSpan);
        }

        return SignatureRules.CanBeData(type, length) ? new DataAnnotation(type, length, name?.Text, name ?? typeSpan, label) : null;
    }

    private static long? ParseNumber(string text)
    {
        var isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var digits = isHex ? text.Substring(2) : text;
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        return long.TryParse(digits, style, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private List<WrittenValue>? ReadParameters()
    {
        if (!Require('('))
        {
            return null;
        }

        var parameters = new List<WrittenValue>();
        if (cursor.Try(')'))
        {
            return parameters;
        }

        do
        {
            if (ReadParameter(parameters) is not { } parameter)
            {
                return null;
            }

            parameters.Add(parameter);
        }
        while (cursor.Try(','));

        return Require(')', "',' or ')'") ? parameters : null;
    }

    private WrittenValue? ReadParameter(List<WrittenValue> earlier)
    {
        const string Wanted = "the parameter's name";
        var typeSpan = cursor.Next;
        if (ReadType() is not { } type)
        {
            return null;
        }

        if (cursor.Next.Text == "in")
        {
            ReportExpected(Wanted);
            return null;
        }

        if (ReadIdentifier(Wanted) is not { } name || ReadRegister() is not { } register)
        {
            return null;
        }

        if (earlier.Exists(other => other.Name == name.Text))
        {
            diagnostics.Report(Rules.BadName, name, $"two parameters are called '{name.Text}'; rename one of them");
            return null;
        }

        if (earlier.Count == SignatureRules.MostParameters)
        {
            var message = $"a routine may have at most {SignatureRules.MostParameters} parameters; pass a span instead";
            diagnostics.Report(Rules.LimitExceeded, name, message);
            return null;
        }

        return new WrittenValue(type, name.Text, typeSpan, register);
    }

    /// <summary>Reads the type of a parameter or result.</summary>
    private CarriedType? ReadType()
    {
        var type = ReadTypeName(isElement: false);
        if (type is null || cursor.Next.Text != "[")
        {
            return type;
        }

        var message = $"an array is passed as Span<{type.Scalar.Name}>, or as ReadOnlySpan<{type.Scalar.Name}> if it is only read";
        diagnostics.Report(Rules.BadAnnotation, cursor.Next, message);
        return null;
    }

    /// <param name="isElement">Whether it is the type of a span's elements, which must be a scalar.</param>
    private CarriedType? ReadTypeName(bool isElement)
    {
        var word = cursor.ReadWord();
        if (CarriedType.FindScalar(word.Text) is { } scalar)
        {
            return new CarriedType(scalar);
        }

        switch (word.Text)
        {
            case "string" or "String" when !isElement:
                return CarriedType.String;
            case "Span" when !isElement:
                return ReadSpan(PassedAs.Span);
            case "ReadOnlySpan" when !isElement:
                return ReadSpan(PassedAs.ReadOnlySpan);
            case "":
                ReportExpected("a type");
                return null;
            default:
                var hint = HintForType(word.Text, isElement);
                diagnostics.Report(Rules.BadAnnotation, word, $"'{word.Text}' is not a type that can be used here{hint}");
                return null;
        }
    }

    private CarriedType? ReadSpan(PassedAs kind)
    {
        if (!Require('<') || ReadTypeName(isElement: true) is not { } element)
        {
            return null;
        }

        return Require('>') ? element with { PassedAs = kind } : null;
    }

    private string HintForType(string name, bool isElement)
    {
        if (cursor.Next.Text == "(")
        {
            return "; put the result type, or void, before the name";
        }

        if (isElement)
        {
            return "; a span holds numbers, bool or char";
        }

        var suggestion = Spelling.Suggest(name, CarriedType.Names);
        return suggestion.Length > 0 ? suggestion : $"; the types are {CarriedType.Choices}";
    }

    /// <summary>Reads <c>in REGISTER</c>. The result is empty if that is not there, and null after a mistake.</summary>
    private SourceSpan? ReadRegister()
    {
        if (!cursor.Try("in"))
        {
            return default(SourceSpan);
        }

        var register = cursor.ReadWord();
        if (register.Length == 0)
        {
            ReportExpected("a register");
            return null;
        }

        return register;
    }

    private int? ReadLength()
    {
        var word = cursor.ReadWord();
        var length = ParseNumber(word.Text) ?? ValueOfConstant(word.Text);
        if (length is > 0 and <= int.MaxValue)
        {
            return (int)length;
        }

        diagnostics.Report(
            Rules.BadAnnotation,
            word.Length > 0 ? word : cursor.Next,
            $"'{word.Text}' is not a length; write a number from 1 to {int.MaxValue}, or the name of a constant that the program defines");
        return null;
    }

    private long? ValueOfConstant(string name) => image.FindSymbol(name) is { Space: null } constant ? constant.Value : null;

    /// <summary>Reads a C# name. The <c>@</c> before a keyword is no part of it.</summary>
    private SourceSpan? ReadIdentifier(string what)
    {
        cursor.SkipVerbatimPrefix();
        var next = cursor.Next;
        if (next.Length > SignatureRules.LongestName)
        {
            var message = $"this name has {next.Length} characters, and the limit is {SignatureRules.LongestName}; shorten it";
            diagnostics.Report(Rules.BadName, next, message);
            return null;
        }

        if (next.Length == 0 || !AnnotationCursor.IsNameStart(next.Text[0]))
        {
            ReportExpected(what);
            return null;
        }

        return cursor.ReadName();
    }

    private bool Require(char punctuation, string? what = null)
    {
        var found = cursor.Try(punctuation);
        if (!found)
        {
            ReportExpected(what ?? $"'{punctuation}'");
        }

        return found;
    }

    private bool RequireEnd()
    {
        // A signature pasted from C# may bring its semicolon.
        cursor.Try(';');
        if (!cursor.AtEnd)
        {
            ReportExpected("the end of the annotation");
        }

        return cursor.AtEnd;
    }

    private void ReportExpected(string what)
    {
        var found = cursor.AtEnd ? "the annotation ends" : $"found '{cursor.Next.Text}'";
        diagnostics.Report(Rules.BadAnnotation, cursor.Next, $"expected {what}, but {found}; write it like {example}");
    }

    /// <summary>
    /// A parameter or result, with the places at which a mistake in it is reported. The register's is empty if it names none.
    /// </summary>
    private sealed record WrittenValue(CarriedType Type, string Name, SourceSpan TypeSpan, SourceSpan Register)
    {
        public SignatureValue Value => new(Type, Name, Register.Length == 0 ? null : Register.Text);
    }
}
