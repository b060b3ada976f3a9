using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>
/// Writes a family's register types. Each is a struct, because with an enum a register plus four would be another register.
/// </summary>
internal sealed class RegisterWriter(Family family, CodeFile code)
{
    // The signatures so far. An operator between two kinds of register goes in only one of their types.
    private readonly HashSet<string> operators = [];

    /// <summary>The register that the struct's default value stands for: the one that may be left out, or else the lowest.</summary>
    public static string DefaultOf(OperandType<RegisterClass> type) =>
        SpellingsOf(type).OrderBy(spelling => spelling.Number != type.Sources[0].Omitted).ThenBy(spelling => spelling.Number)
            .FirstOrDefault()?.Preferred ?? string.Empty;

    public static IEnumerable<Spelling> SpellingsOf(OperandType<RegisterClass> type) => type.Sources
        .SelectMany(source => source.Names.Select(entry => new Spelling(entry.Name, entry.Number, source.NameOf(entry.Number))));

    public static string NoSuchNumber(string type) => $"No {type} has this number.";

    public void Write(OperandType<RegisterClass> type)
    {
        var spellings = SpellingsOf(type).ToArray();
        var first = Names.Quote(DefaultOf(type));
        var usage = $"Write <c>using static AsmDsl.{family.Name}.{type.Name};</c> to use the bare names.";
        code.Summary($"{CodeFile.Sentence(type.Sources[0].Expected)} {usage}");
        code.Open("readonly", $"record struct {type.Name} : IRegisterName");
        code.Line("private readonly string? spelling;");
        code.Line($"internal {type.Name}(string spelling) => this.spelling = spelling == {first} ? null : spelling;");
        code.Line($"string IRegisterName.Kind => {Names.Quote(type.Key)};");
        code.Line("string IRegisterName.Spelling => ToString();");
        code.Summary("Its name as assembly source spells it.").Line($"public override string ToString() => spelling ?? {first};");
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

    /// <summary>An operator's name in metadata, or null if it cannot be overloaded.</summary>
    private static string? NameOfOperator(string symbol, int operandCount) => (symbol, operandCount) switch
    {
        ("+", 1) => "op_UnaryPlus",
        ("-", 1) => "op_UnaryNegation",
        ("~", 1) => "op_OnesComplement",
        ("!", 1) => "op_LogicalNot",
        ("+", 2) => "op_Addition",
        ("-", 2) => "op_Subtraction",
        ("*", 2) => "op_Multiply",
        ("/", 2) => "op_Division",
        ("%", 2) => "op_Modulus",
        ("&", 2) => "op_BitwiseAnd",
        ("|", 2) => "op_BitwiseOr",
        ("^", 2) => "op_ExclusiveOr",
        _ => null,
    };

    private void WriteNames(string type, Spelling[] spellings)
    {
        HashSet<string> taken = [.. Names.OfObject, "Clone", "PrintMembers", "Number", "FromNumber", type];

        // Two spellings of one register may share a name, as $sp and sp do. Two registers may not, as b and b' would.
        var distinct = spellings.GroupBy(spelling => spelling.Name, (_, same) => same.First())
            .GroupBy(spelling => (Names.Pascal(spelling.Name, "R"), spelling.Number), (_, same) => same.First());
        foreach (var (name, _, preferred) in distinct)
        {
            var property = Names.Unique(Names.Pascal(name, "R"), taken.Add, "Register");
            var alias = name == preferred ? string.Empty : $", which is <c>{CodeFile.Xml(preferred)}</c>";
            family.Members.Add(type, "get_" + property, Array.Empty<string>(), new Member.Register(preferred));
            code.Summary($"<c>{CodeFile.Xml(name)}</c>{alias}");
            code.Line($"public static {type} {property} => new({Names.Quote(preferred)});");
        }
    }

    // Where machines of one family disagree about a number, the default machine wins.
    private void WriteNumbering(string type, Spelling[] spellings)
    {
        var toNumber = spellings.GroupBy(spelling => spelling.Preferred)
            .Select(same => FormattableString.Invariant($"{Names.Quote(same.Key)} => {same.First().Number}, "));
        code.Summary("Its number, as the machine's manual gives it.");
        code.Line($"public int Number => ToString() switch {{ {string.Concat(toNumber)}_ => 0 }};");

        var fromNumber = spellings.GroupBy(spelling => spelling.Number)
            .Select(same => FormattableString.Invariant($"{same.Key} => new({Names.Quote(same.First().Preferred)}), "));
        var failure = $"throw new global::System.ArgumentOutOfRangeException(nameof(number), number, \"{NoSuchNumber(type)}\")";
        code.Summary("The one whose <see cref=\"Number\"/> is given.");
        code.Line("/// <exception cref=\"global::System.ArgumentOutOfRangeException\">Nothing of this kind has the number.</exception>");
        code.Line($"public static {type} FromNumber(int number) => number switch {{ {string.Concat(fromNumber)}_ => {failure} }};");
    }

    private void WriteOperators(string owner, string result, Mode mode)
    {
        var all = family.ParametersOf(mode);
        var required = all.Where(parameter => parameter.Default is null).ToArray();
        if (NameOfOperator(mode.Operator!, required.Length) is null || !required.Any(parameter => parameter.Type == owner))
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
                var member = new Member.Operand(mode.Operator!, all.Length - required.Length, NegatesLast: negated is not null);
                family.Members.Add(owner, NameOfOperator(symbol, required.Length)!, required, member);
                var head = $"public static {result} operator {symbol}({string.Join<Parameter>(", ", required)})";
                code.Summary(summary).Line($"{head} => {OperandWriter.Create(mode.Operator!, parts)}");
            }
        }
    }

    internal sealed record Spelling(string Name, int Number, string Preferred);
}
