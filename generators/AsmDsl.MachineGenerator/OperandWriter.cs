using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>Writes a family's register types, operand types and functions.</summary>
internal sealed class OperandWriter(Family family)
{
    private readonly Code code = new(family, "System.Collections.Generic", "System.Numerics", "AsmDsl.Building");
    private readonly HashSet<string> operators = [];

    public string Write()
    {
        family.RegisterTypes.ForEach(WriteRegisters);
        family.ModeTypes.ForEach(WriteModes);
        WriteFunctions();
        return code.ToString();
    }

    private static IEnumerable<Mode> ModesOf(OperandType<ModeTable> type) => type.Sources.SelectMany(table => table.Modes).Where(mode => !mode.IsTextOnly).Distinct();

    private static string Describe(Mode mode) => $"<c>{Code.Xml(mode.Syntax.ToString())}</c>: {Code.Sentence(mode.Summary)}";

    private static string Create(string selector, IEnumerable<string> parts) => $"new({Names.Quote(selector)}, [{string.Join(", ", parts)}]);";

    // A struct, because with an enum a register plus four would be another register.
    private void WriteRegisters(OperandType<RegisterClass> type)
    {
        var registers = type.Sources.SelectMany(source => source.Names.Select(entry => (entry.Name, entry.Number, Preferred: source.NameOf(entry.Number)))).ToArray();
        var first = Names.Quote(registers.OrderBy(register => register.Number).Select(register => register.Preferred).FirstOrDefault() ?? string.Empty);
        code.Summary($"{Code.Sentence(type.Sources[0].Expected)} Write <c>using static AsmDsl.{family.Name}.{type.Name};</c> to use the bare names.");
        code.Open($"public readonly partial record struct {type.Name} : IRegisterName");
        code.Line("private readonly string? spelling;");
        code.Line($"internal {type.Name}(string spelling) => this.spelling = spelling == {first} ? null : spelling;");
        code.Line($"string IRegisterName.Class => {Names.Quote(type.Key)};").Line("string IRegisterName.Spelling => ToString();");
        code.Summary("The register as assembly source spells it.").Line($"public override string ToString() => spelling ?? {first};");

        HashSet<string> taken = [.. Names.OfObject, "Clone", "PrintMembers", type.Name];
        foreach (var (name, _, preferred) in registers.Where(register => taken.Add(Names.Pascal(register.Name, "R"))))
        {
            code.Summary($"<c>{Code.Xml(name)}</c>" + (name == preferred ? string.Empty : $", which is <c>{Code.Xml(preferred)}</c>"));
            code.Line($"public static {type.Name} {Names.Pascal(name, "R")} => new({Names.Quote(preferred)});");
        }

        foreach (var result in family.ModeTypes)
        {
            foreach (var mode in ModesOf(result).Where(mode => mode.Operator is not null))
            {
                WriteOperators(type.Name, result.Name, mode);
            }
        }

        code.Close();
    }

    private void WriteOperators(string owner, string result, Mode mode)
    {
        var all = family.ParametersOf(mode);
        var parameters = all.Where(parameter => parameter.Default is null).ToArray();
        var isOverloadable = parameters.Length == 1
            ? mode.Operator is "+" or "-" or "~" or "!"
            : parameters.Length == 2 && mode.Operator is "+" or "-" or "*" or "/" or "%" or "&" or "|" or "^";
        if (!isOverloadable || !parameters.Any(parameter => parameter.Type == owner))
        {
            return;
        }

        Write(mode.Operator!, Describe(mode), all.Select(parameter => parameter.Default ?? parameter.Identifier));
        if (mode.Operator == "+" && parameters is [_, { Operand: ValueOperand } offset])
        {
            Write("-", $"{Describe(mode)} The value is negated.", all.Select(parameter =>
                parameter.Default ?? (parameter == offset ? "-" : string.Empty) + parameter.Identifier));
        }

        void Write(string symbol, string summary, IEnumerable<string> parts)
        {
            if (operators.Add(symbol + string.Join(",", parameters.Select(parameter => parameter.Type))))
            {
                code.Summary(summary).Line($"public static {result} operator {symbol}({string.Join<Parameter>(", ", parameters)}) => {Create(mode.Operator!, parts)}");
            }
        }
    }

    private void WriteModes(OperandType<ModeTable> type)
    {
        code.Summary($"An operand that can be {Code.Xml(string.Join("; ", ModesOf(type).Select(mode => mode.Summary).Distinct()))}.");
        code.Open($"public sealed partial class {type.Name} : AsmOperand");
        code.Line($"internal {type.Name}(string selector, object[] parts) : base({Names.Quote(type.Key)}, selector, parts) {{ }}");

        var overloads = new Overloads([.. Names.OfObject, "Implicit", "Table", "Selector", "Selects", "Parts", type.Name]);
        foreach (var mode in ModesOf(type).GroupBy(mode => (mode.Name, family.SignatureOf(mode))).Select(same => same.First()))
        {
            var parameters = family.ParametersOf(mode);
            var name = Names.Unique(Names.Pascal(mode.Name), candidate => overloads.Claim(candidate, ref parameters, mode.Name), "Mode");
            code.Summary(Describe(mode)).Parameters(parameters).Line(
                $"public static {type.Name} {name}({string.Join<Parameter>(", ", parameters)}) => "
                + Create(mode.Name, parameters.Select(parameter => parameter.Identifier)));
        }

        HashSet<string> converted = [type.Name];
        foreach (var mode in ModesOf(type).Where(mode => mode.IsImplicit))
        {
            var parameters = family.ParametersOf(mode);
            if (parameters.Where(parameter => parameter.Default is null).ToArray() is not [{ Operand: not ListOperand } only])
            {
                continue;
            }

            // C# applies one conversion at most, so whatever converts to a value is listed again.
            string[] sources = only.Operand is ValueOperand ? [only.Type, "long", "BigInteger", "string"] : [only.Type];
            foreach (var source in sources.Where(converted.Add))
            {
                code.Summary(Describe(mode)).Line(
                    $"public static implicit operator {type.Name}({source} value) => "
                    + $"{Create(string.Empty, parameters.Select(parameter => parameter.Default ?? $"({only.Type})value"))}");
            }
        }

        code.Close();
    }

    private void WriteFunctions()
    {
        var functions = family.Machines.SelectMany(machine => machine.Dialect.Functions.Select(function => (machine.Id, Function: function))).ToArray();
        if (functions.Length == 0)
        {
            return;
        }

        var type = family.Name + "Functions";
        code.Summary($"The functions that values may use. Write <c>using static AsmDsl.{family.Name}.{type};</c> to use the bare names.");
        code.Open($"public static partial class {type}");
        code.Summary("The address of the statement that uses it.").Line("public static AsmValue Here => AsmValue.Here;");
        HashSet<string> taken = [.. Names.OfObject, "Here", type];
        foreach (var (id, function) in functions.Where(entry => taken.Add(Names.Pascal(entry.Function.Name))))
        {
            code.Summary($"<c>{Code.Xml(function.Name)}</c>: {Code.Xml(function.Summary)}");
            code.Line($"public static AsmValue {Names.Pascal(function.Name)}(AsmValue value) => AsmValue.Apply({Names.Quote(id)}, {Names.Quote(function.Name)}, value);");
        }

        code.Close();
    }
}
