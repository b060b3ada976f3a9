using System.Numerics;
using AsmDsl.Annotations;
using AsmDsl.Linking;
using AsmDsl.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace AsmDsl.Generator.Emitting;

/// <summary>Writes the methods and properties of a generated class.</summary>
/// <param name="code">Takes the text.</param>
/// <param name="store">The class that holds the image and the signatures.</param>
internal sealed class MemberWriter(CodeWriter code, string store)
{
    /// <summary>Stands for whatever could not be made. It runs only if somebody has silenced the errors.</summary>
    public const string Failure = "throw new global::System.InvalidOperationException(\"The program had errors when it was built.\")";

    private const string Runtime = "global::AsmDsl.Runtime";

    private readonly List<string> signatures = [];

    public static string Spell(CarriedType type) => type.PassedAs switch
    {
        PassedAs.String => "string",
        PassedAs.Value => SpellScalar(type),
        _ => $"global::System.{type.PassedAs}<{SpellScalar(type)}>",
    };

    public void Write(DataMember item)
    {
        var symbol = item.Type is null ? null : item.Label.Symbol;
        Introduce(item.IsDeclared, item.Label, "The data at");
        if (symbol is not null)
        {
            code.Line($"[{Runtime}.DataAt({AddressOf(symbol)}{(item.Length is { } length ? ", " + Numerals.Decimal(length) : string.Empty)})]");
        }

        code.Open(item.Header);
        if (item.Getter is not null)
        {
            code.Line($"{item.Getter} => {(symbol is null ? Failure : Read(item.Type!, item.Length, AddressOf(symbol)))};");
        }

        if (item.Setter is not null)
        {
            code.Line($"{item.Setter} => {(symbol is null ? Failure : $"base.Memory.Write<{Spell(item.Type!)}>({AddressOf(symbol)}, value)")};");
        }

        code.Close();
    }

    public void Write(RoutineMember routine)
    {
        Introduce(routine.Header is not null, routine.Label, "Calls the routine at");
        var header = routine.Header ?? HeaderOf(routine.Signature!);
        if (routine is not { Signature: { Result: null or { Type.IsSpan: false } } signature, Label.Symbol: { } symbol })
        {
            code.Line($"{header} => {Failure};");
            return;
        }

        var field = $"{signature.Name}Signature{Numerals.Decimal(signatures.Count + 1)}";
        var values = string.Concat(signature.Parameters.Select(parameter => ", " + Describe(parameter)));
        var arguments = $"{Quote(signature.Name)}, {AddressOf(symbol)}, {Describe(signature.Result)}{values}";
        signatures.Add($"public static readonly {Runtime}.RoutineSignature {field} = new({arguments});");
        code.Open(header);
        WriteCall(signature, field, routine.Label.Location);
        code.Close();
    }

    /// <summary>Writes the fields that the methods so far have used.</summary>
    public void WriteSignatures() => signatures.ForEach(code.Line);

    private static string SpellScalar(CarriedType type) => type.Scalar.Type == typeof(BigInteger) ? "global::System.Numerics.BigInteger" : type.Scalar.Name;

    private static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    private static string AddressOf(ImageSymbol symbol) => symbol.Value < 0 ? Numerals.Decimal(symbol.Value) : $"0x{Numerals.Hex((ulong)symbol.Value)}";

    private static string Read(CarriedType type, int? length, string address) =>
        type == CarriedType.String ? $"base.Memory.ReadString({address})"
        : length is { } count ? $"base.Memory.View<{Spell(type)}>({address}, {Numerals.Decimal(count)})"
        : $"base.Memory.Read<{Spell(type)}>({address})";

    private static string Describe(SignatureValue? value) => value is null
        ? "null"
        : $"new {Runtime}.RoutineValue(typeof({Spell(value.Type)}){(value.Register is null ? string.Empty : ", " + Quote(value.Register))})";

    private static string HeaderOf(Signature signature)
    {
        var parameters = signature.Parameters.Select(parameter => $"{Spell(parameter.Type)} {CSharpNames.Escape(parameter.Name)}");
        return $"public {(signature.Result is { } result ? Spell(result.Type) : "void")} {CSharpNames.Escape(signature.Name)}({string.Join(", ", parameters)})";
    }

    private void Introduce(bool isDeclared, AnnotatedLabel label, string what)
    {
        if (isDeclared)
        {
            code.Gap();
        }
        else
        {
            code.Summary(label.Comments, $"{what} <c>{CodeWriter.Xml(label.Symbol?.Name ?? string.Empty)}</c>.");
        }
    }

    private void WriteCall(Signature signature, string field, SourceLocation source)
    {
        var locals = new HashSet<string>(signature.Parameters.Select(parameter => parameter.Name));
        var call = CSharpNames.Unused("call", locals);
        var copies = new List<string>();
        code.Line($"scoped {Runtime}.RoutineCall {call} = new(this, {store}.{field});");
        foreach (var (type, plainName, _) in signature.Parameters)
        {
            var name = CSharpNames.Escape(plainName);
            var pass = type.PassedAs switch
            {
                PassedAs.Value => $"{call}.Pass<{SpellScalar(type)}>({name});",
                PassedAs.String => $"{call}.PassString({name});",
                _ => $"{call}.PassSpan<{SpellScalar(type)}>({name});",
            };
            if (type.PassedAs == PassedAs.Span)
            {
                var address = CSharpNames.Unused($"{plainName}Address", locals);
                pass = $"long {address} = {pass}";
                copies.Add($"{call}.CopyBack<{SpellScalar(type)}>({address}, {name});");
            }

            code.Line(pass);
        }

        WriteMapped($"{call}.Invoke();", source);
        copies.ForEach(code.Line);
        if (signature.Result is { Type: var result })
        {
            code.Line(result == CarriedType.String ? $"return {call}.ResultString();" : $"return {call}.Result<{Spell(result)}>();");
        }
    }

    /// <summary>Writes a line that stack traces show as a line of the program. A directive has no way to escape a file name.</summary>
    private void WriteMapped(string line, SourceLocation source)
    {
        var canBeNamed = source.Line > 0 && source.Path.Length is > 0 and < 256 && !source.Path.Any(c => char.IsControl(c) || c is '"' or '\u2028' or '\u2029');
        if (canBeNamed)
        {
            code.Directive($"#line {Numerals.Decimal(source.Line)} \"{source.Path}\"");
        }

        code.Line(line);
        if (canBeNamed)
        {
            code.Directive("#line default");
        }
    }
}
