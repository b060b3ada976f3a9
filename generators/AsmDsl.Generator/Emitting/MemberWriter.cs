using System.Numerics;
using AsmDsl.Annotations;
using AsmDsl.Generator.Declarations;
using AsmDsl.Linking;
using AsmDsl.MachineGenerator;
using AsmDsl.Text;

namespace AsmDsl.Generator.Emitting;

/// <summary>Writes the methods and properties of a generated class.</summary>
/// <param name="code">Takes the text.</param>
/// <param name="store">The class that holds what all instances share: the image, and the fields that these members need.</param>
/// <param name="isDeferred">Whether the program is assembled on first use, so that addresses have to be looked up then.</param>
internal sealed class MemberWriter(CodeWriter code, string store, bool isDeferred)
{
    /// <summary>Stands for whatever could not be made. It runs only if somebody has silenced the errors.</summary>
    public const string Failure = "throw new global::System.InvalidOperationException(\"The program had errors when it was built.\")";

    public const string Runtime = "global::AsmDsl.Runtime";

    private readonly List<string> fields = [];

    public static string Spell(CarriedType type) => type.PassedAs switch
    {
        PassedAs.String => "string",
        PassedAs.Value => SpellScalar(type),
        _ => $"global::System.{type.PassedAs}<{SpellScalar(type)}>",
    };

    public void Write(DataMember member)
    {
        var property = member.Property;
        Introduce(member.IsDeclared, member.Label, "The data at");
        if (property.Type is not null && member.Label.Symbol is { } symbol)
        {
            var length = property.Length is { } count ? ", " + Numerals.Decimal(count) : string.Empty;
            code.Line($"[{Runtime}.DataAt({AddressOf(symbol)}{length})]");
        }

        var address = property.Type is null ? null : AddressOf(member);
        code.Open(property.Header);
        if (property.Getter is not null)
        {
            var read = address is null ? Failure : Read(property, address);
            code.Line($"{property.Getter} => {read};");
        }

        if (property.Setter is not null)
        {
            var write = address is null ? Failure : $"base.Memory.Write<{Spell(property.Type!)}>({address}, value)";
            code.Line($"{property.Setter} => {write};");
        }

        code.Close();
    }

    public void Write(RoutineMember routine)
    {
        Introduce(routine.Declared is not null, routine.Label, "Calls the routine at");
        var header = routine.Declared?.Header ?? HeaderOf(routine.Signature!);
        var hasAddress = isDeferred || routine.Label.Symbol is not null;
        if (!hasAddress || routine.Signature is not { Result: null or { Type.IsSpan: false } } signature)
        {
            code.Line($"{header} => {Failure};");
            return;
        }

        // A C# coverage tool would take the one line that is mapped to the program for the whole of its file.
        if (routine.Declared is not { IsExcludedFromCoverage: true })
        {
            code.Line("[global::System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]");
        }

        code.Open(header);
        WriteCall(signature, StoreSignature(routine, signature), routine.Label.Location);
        code.Close();
    }

    /// <summary>Writes the store's fields that the members so far have used.</summary>
    public void WriteFields() => fields.ForEach(code.Line);

    private static string SpellScalar(CarriedType type) =>
        type.Scalar.Type == typeof(BigInteger) ? "global::System.Numerics.BigInteger" : type.Scalar.Name;

    private static string AddressOf(ImageSymbol symbol) =>
        symbol.Value < 0 ? Numerals.Decimal(symbol.Value) : $"0x{Numerals.Hex((ulong)symbol.Value)}";

    /// <summary>The C# with which the store asks its deferred program for a member's address.</summary>
    private static string LookUp(string method, DeclaredMember member)
    {
        var label = member.Label is null ? "null" : CSharpNames.Quote(member.Label);
        return $"Program.{method}({CSharpNames.Quote(member.Name)}, {label})";
    }

    private static string Read(DeclaredData property, string address) => property switch
    {
        _ when property.Type == CarriedType.String => $"base.Memory.ReadString({address})",
        { Length: { } count } => $"base.Memory.View<{Spell(property.Type!)}>({address}, {Numerals.Decimal(count)})",
        _ => $"base.Memory.Read<{Spell(property.Type!)}>({address})",
    };

    private static string Describe(SignatureValue? value)
    {
        if (value is null)
        {
            return "null";
        }

        var register = value.Register is null ? string.Empty : ", " + CSharpNames.Quote(value.Register);
        return $"new {Runtime}.RoutineValue(typeof({Spell(value.Type)}){register})";
    }

    private static string HeaderOf(Signature signature)
    {
        var result = signature.Result is null ? "void" : Spell(signature.Result.Type);
        var parameters = signature.Parameters.Select(parameter => $"{Spell(parameter.Type)} {CSharpNames.Escape(parameter.Name)}");
        return $"public {result} {CSharpNames.Escape(signature.Name)}({string.Join(", ", parameters)})";
    }

    // A #line directive has no way to escape a file name.
    private static bool CanBeMapped(SourceLocation source) =>
        source is { Line: > 0, Path.Length: > 0 and < 256 } && !source.Path.Any(c => char.IsControl(c) || c is '"' or '\u2028' or '\u2029');

    private string? AddressOf(DataMember member)
    {
        if (isDeferred)
        {
            return Store("long", $"{member.Property.Name}Address", LookUp("FindData", member.Property));
        }

        return member.Label.Symbol is { } symbol ? AddressOf(symbol) : null;
    }

    private string StoreSignature(RoutineMember routine, Signature signature)
    {
        var address = isDeferred ? LookUp("FindRoutine", routine.Declared!) : AddressOf(routine.Label.Symbol!);
        string[] arguments =
            [CSharpNames.Quote(signature.Name), address, Describe(signature.Result), .. signature.Parameters.Select(Describe)];
        return Store($"{Runtime}.RoutineSignature", $"{signature.Name}Signature", $"new({string.Join(", ", arguments)})");
    }

    /// <summary>Adds a field to the store, and returns the C# that reads it.</summary>
    private string Store(string type, string name, string value)
    {
        var field = name + Numerals.Decimal(fields.Count + 1);
        if (isDeferred)
        {
            fields.Add($"public static readonly global::System.Lazy<{type}> {field} = new(() => {value});");
            return $"{store}.{field}.Value";
        }

        fields.Add($"public static readonly {type} {field} = {value};");
        return $"{store}.{field}";
    }

    private void Introduce(bool isDeclared, AnnotatedLabel label, string what)
    {
        if (isDeclared)
        {
            code.Gap();
        }
        else
        {
            code.Summary(label.Comments, $"{what} <c>{CodeFile.Xml(label.Symbol?.Name ?? string.Empty)}</c>.");
        }
    }

    private void WriteCall(Signature signature, string storedSignature, SourceLocation source)
    {
        var locals = new HashSet<string>(signature.Parameters.Select(parameter => parameter.Name));
        var call = CSharpNames.Unused("call", locals);
        var copiesBack = new List<string>();
        code.Line($"scoped {Runtime}.RoutineCall {call} = new(this, {storedSignature});");
        foreach (var parameter in signature.Parameters)
        {
            var name = CSharpNames.Escape(parameter.Name);
            var scalar = SpellScalar(parameter.Type);
            switch (parameter.Type.PassedAs)
            {
                case PassedAs.Value:
                    code.Line($"{call}.Pass<{scalar}>({name});");
                    break;
                case PassedAs.String:
                    code.Line($"{call}.PassString({name});");
                    break;
                case PassedAs.Span:
                    var address = CSharpNames.Unused($"{parameter.Name}Address", locals);
                    code.Line($"long {address} = {call}.PassSpan<{scalar}>({name});");
                    copiesBack.Add($"{call}.CopyBack<{scalar}>({address}, {name});");
                    break;
                default:
                    code.Line($"{call}.PassSpan<{scalar}>({name});");
                    break;
            }
        }

        WriteMapped($"{call}.Invoke();", source);
        copiesBack.ForEach(code.Line);
        if (signature.Result is { Type: var result })
        {
            code.Line(result == CarriedType.String ? $"return {call}.ResultString();" : $"return {call}.Result<{Spell(result)}>();");
        }
    }

    /// <summary>Writes a line that stack traces show as a line of the program.</summary>
    private void WriteMapped(string line, SourceLocation source)
    {
        if (!CanBeMapped(source))
        {
            code.Line(line);
            return;
        }

        code.Directive($"#line {Numerals.Decimal(source.Line)} \"{source.Path}\"");
        code.Line(line);
        code.Directive("#line default");
    }
}
