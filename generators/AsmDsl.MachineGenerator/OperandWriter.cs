using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>Writes the file that holds a family's register types, operand types and functions.</summary>
internal sealed class OperandWriter(Family family)
{
    private readonly CodeFile code = new(family, "System.Collections.Generic", "System.Numerics", "AsmDsl.Building");

    public static IEnumerable<Mode> ModesOf(OperandType<ModeTable> type) =>
        type.Sources.SelectMany(table => table.Modes).Where(mode => !mode.IsTextOnly).Distinct();

    public static string Describe(Mode mode) => $"<c>{CodeFile.Xml(mode.Syntax.ToString())}</c>: {CodeFile.Sentence(mode.Summary)}";

    /// <summary>The expression that makes an operand.</summary>
    public static string Create(string selector, IEnumerable<string> parts) =>
        $"new({Names.Quote(selector)}, [{string.Join(", ", parts)}]);";

    public string Write()
    {
        family.RegisterTypes.ForEach(new RegisterWriter(family, code).Write);
        family.ModeTypes.ForEach(WriteModes);
        WriteFunctions();
        return code.ToString();
    }

    private void WriteModes(OperandType<ModeTable> type)
    {
        var kinds = string.Join("; ", ModesOf(type).Select(mode => mode.Summary).Distinct());
        code.Summary($"An operand that can be {CodeFile.Xml(kinds)}.");
        code.Open("sealed", $"class {type.Name} : AsmOperand");
        code.Line($"internal {type.Name}(string selector, object[] parts) : base({Names.Quote(type.Key)}, selector, parts) {{ }}");
        WriteFactories(type);
        WriteConversions(type);
        code.Close();
    }

    private void WriteFactories(OperandType<ModeTable> type)
    {
        var overloads = new Overloads([.. Names.OfObject, "Implicit", "Table", "Selector", "Selects", "Parts", type.Name]);
        foreach (var mode in ModesOf(type).GroupBy(mode => (mode.Name, family.SignatureOf(mode))).Select(same => same.First()))
        {
            var parameters = family.ParametersOf(mode);
            var name = Names.Unique(Names.Pascal(mode.Name), candidate => overloads.Claim(candidate, ref parameters, mode.Name), "Mode");
            var body = Create(mode.Name, parameters.Select(parameter => parameter.Identifier));
            family.Members.Add(type.Name, name, parameters, new Member.Operand(mode.Name));
            code.Summary(Describe(mode)).Parameters(parameters);
            code.Line($"public static {type.Name} {name}({string.Join<Parameter>(", ", parameters)}) => {body}");
        }
    }

    private void WriteConversions(OperandType<ModeTable> type)
    {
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
            var body = Create(string.Empty, parameters.Select(parameter => parameter.Default ?? $"({only.Type})value"));
            var conversion = new Member.Conversion(parameters.Length - 1, MakesValue: only.Operand is ValueOperand);
            foreach (var source in sources.Where(converted.Add))
            {
                family.Members.Add(type.Name, "op_Implicit", [source], conversion);
                code.Summary(Describe(mode)).Line($"public static implicit operator {type.Name}({source} value) => {body}");
            }
        }
    }

    private void WriteFunctions()
    {
        var functions =
            family.Machines.SelectMany(machine => machine.Dialect.Functions.Select(function => (machine.Id, function))).ToArray();
        if (functions.Length == 0)
        {
            return;
        }

        var type = family.Name + "Functions";
        code.Summary($"The functions that values may use. Write <c>using static AsmDsl.{family.Name}.{type};</c> to use the bare names.");
        code.Open("static", $"class {type}");
        code.Summary("The address of the statement that uses it.").Line("public static AsmValue Here => AsmValue.Here;");
        HashSet<string> taken = [.. Names.OfObject, "AsmValue", "Here", type];
        foreach (var (id, function) in functions)
        {
            var name = Names.Pascal(function.Name);
            if (taken.Add(name))
            {
                code.Summary($"<c>{CodeFile.Xml(function.Name)}</c>: {CodeFile.Xml(function.Summary)}");
                family.Members.Add(type, name, ["AsmValue"], new Member.Function(function.Name));
                var machine = family.IsUsers ? family.Description : Names.Quote(id);
                var body = $"AsmValue.Apply({machine}, {Names.Quote(function.Name)}, value)";
                code.Line($"public static AsmValue {name}(AsmValue value) => {body};");
            }
        }

        code.Close();
    }
}
