using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>
/// Writes a family's register types. Each is a struct, because with an enum a register plus four would be another register.
/// </summary>
internal sealed class RegisterWriter(Family family, CodeFile code)
{
    // The signatures so far. An operator between two kinds of register goes in only one of their types.
    private readonly HashSet<string> operators = [];

    public void Write(OperandType<RegisterClass> type)
    {
        var spellings = type.Sources
            .SelectMany(source => source.Names.Select(entry => new Spelling(entry.Name, entry.Number, source.NameOf(entry.Number))))
            .ToArray();

        // The default value of the struct is the register with the lowest number.
        var first = Names.Quote(spellings.OrderBy(spelling => spelling.Number).FirstOrDefault()?.Preferred ?? string.Empty);
        var usage = $"Write <c>using static AsmDsl.{family.Name}.{type.Name};</c> to use the bare names.";
        code.Summary($"{CodeFile.Sentence(type.Sources[0].Expected)} {usage}");
        code.Open($"public readonly partial record struct {type.Name} : IRegisterName");
        code.Line("private readonly string? spelling;");
        code.Line($"internal {type.Name}(string spelling) => this.spelling = spelling == {first} ? null : spelling;");
        code.Line($"string IRegisterName.Class => {Names.Quote(type.Key)};");
        code.Line("string IRegisterName.Spelling => ToString();");
        code.Summary("The register as assembly source spells it.").Line($"public override string ToString() => spelling ?? {first};");
        WriteNames(type.Name, spellings);
        WriteNumbering(type.Name, spellings);
        foreach (var result in family.ModeTypes)
        {
            foreach (var mode in OperandWriter.ModesOf(result).Where(mode => mode.Operator is not null))
            {
                WriteOperators(type.Name, result.Name, mode);
            }
        }

        code.Close();
    }

    private static bool IsOverloadable(string symbol, int operandCount) => operandCount switch
    {
        1 => symbol is "+" or "-" or "~" or "!",
        2 => symbol is "+" or "-" or "*" or "/" or "%" or "&" or "|" or "^",
        _ => false,
    };

    private void WriteNames(string type, Spelling[] spellings)
    {
        HashSet<string> taken = [.. Names.OfObject, "Clone", "PrintMembers", "Number", "FromNumber", type];
        foreach (var (name, _, preferred) in spellings)
        {
            var property = Names.Pascal(name, "R");
            if (taken.Add(property))
            {
                var alias = name == preferred ? string.Empty : $", which is <c>{CodeFile.Xml(preferred)}</c>";
                code.Summary($"<c>{CodeFile.Xml(name)}</c>{alias}");
                code.Line($"public static {type} {property} => new({Names.Quote(preferred)});");
            }
        }
    }

    // Where machines of one family disagree about a number, the default machine wins.
    private void WriteNumbering(string type, Spelling[] spellings)
    {
        var toNumber = spellings.GroupBy(spelling => spelling.Preferred)
            .Select(same => FormattableString.Invariant($"{Names.Quote(same.Key)} => {same.First().Number}, "));
        code.Summary("The register's number, as the machine's manual gives it.");
        code.Line($"public int Number => ToString() switch {{ {string.Concat(toNumber)}_ => 0 }};");

        var fromNumber = spellings.GroupBy(spelling => spelling.Number)
            .Select(same => FormattableString.Invariant($"{same.Key} => new({Names.Quote(same.First().Preferred)}), "));
        var failure = $"throw new System.ArgumentOutOfRangeException(nameof(number), number, \"No {type} has this number.\")";
        code.Summary("The register whose <see cref=\"Number\"/> is given.");
        code.Line("/// <exception cref=\"System.ArgumentOutOfRangeException\">No register of this kind has the number.</exception>");
        code.Line($"public static {type} FromNumber(int number) => number switch {{ {string.Concat(fromNumber)}_ => {failure} }};");
    }

    private void WriteOperators(string owner, string result, Mode mode)
    {
        var all = family.ParametersOf(mode);
        var required = all.Where(parameter => parameter.Default is null).ToArray();
        if (!IsOverloadable(mode.Operator!, required.Length) || !required.Any(parameter => parameter.Type == owner))
        {
            return;
        }

        WriteOperator(mode.Operator!, OperandWriter.Describe(mode), negated: null);
        if (mode.Operator == "+" && required is [_, { Operand: ValueOperand } offset])
        {
            WriteOperator("-", $"{OperandWriter.Describe(mode)} The value is negated.", offset);
        }

        void WriteOperator(string symbol, string summary, Parameter? negated)
        {
            if (operators.Add(symbol + string.Join(",", required.Select(parameter => parameter.Type))))
            {
                var parts =
                    all.Select(parameter => parameter == negated ? "-" + parameter.Identifier : parameter.Default ?? parameter.Identifier);
                var head = $"public static {result} operator {symbol}({string.Join<Parameter>(", ", required)})";
                code.Summary(summary).Line($"{head} => {OperandWriter.Create(mode.Operator!, parts)}");
            }
        }
    }

    private sealed record Spelling(string Name, int Number, string Preferred);
}
