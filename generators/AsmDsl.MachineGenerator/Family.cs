using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>The machines that share a builder, and the C# types of their operands.</summary>
internal sealed class Family
{
    // The generated code uses these without their namespaces, so the machine "asm" may not have a type AsmOperand.
    private static readonly string[] LibraryTypes =
        ["AsmLabel", "AsmOperand", "AsmValue", "BigInteger", "NoMoreOperands", "ProgramImage", "RunOptions"];

    private readonly HashSet<string> typeNames = ["Builder", "Simulator", "Registers", "Functions", "Machine", "Program"];
    private readonly HashSet<object> seen = [];

    public Family(string name, Machine[] machines)
    {
        Name = NameOf(name);
        Machines = machines;
        foreach (var operand in machines.SelectMany(FormsOf).SelectMany(form => form.Operands))
        {
            Collect(operand);
        }
    }

    public string Name { get; }

    /// <summary>The default machine comes first.</summary>
    public Machine[] Machines { get; }

    /// <summary>Whether its types go in a user's project, where the one machine comes from a description and not the catalogue.</summary>
    public bool IsUsers { get; init; }

    /// <summary>The C# that gives a user's description.</summary>
    public string Description => $"global::AsmDsl.{Name}.{Name}Machine.Description";

    /// <summary>What has been written so far.</summary>
    public MemberTable Members { get; } = new();

    public string IdList => string.Join(", ", Machines.Select(machine => $"<c>{CodeFile.Xml(machine.Id)}</c>"));

    public List<OperandType<RegisterClass>> RegisterTypes { get; } = [];

    public List<OperandType<ModeTable>> ModeTypes { get; } = [];

    /// <summary>The name of a family's namespace, with which the names of its types start too.</summary>
    public static string NameOf(string family) => Names.Pascal(family, "M");

    public static IEnumerable<Form> FormsOf(Machine machine) => machine.Instructions.Forms.Where(form => !form.IsTextOnly);

    /// <summary>Whether a type of this name is written for the family.</summary>
    public bool HasType(string name) =>
        name.StartsWith(Name, StringComparison.Ordinal) && name != Name + "Program" && typeNames.Contains(name.Substring(Name.Length));

    /// <summary>A parameter for each operand, flags last.</summary>
    public Parameter[] ParametersOf(Template template)
    {
        HashSet<string> taken = ["end", "file", "line"];
        var parameters = new List<Parameter>();
        foreach (var operand in FlagsLast(template))
        {
            var name = Names.Unique(Names.Camel(operand.Name), taken.Add, "Operand");
            parameters.Add(new Parameter(TypeOf(operand), name, SummaryOf(operand), operand, DefaultOf(operand)));
        }

        return [.. parameters];
    }

    public string SignatureOf(Template template) => string.Join(",", FlagsLast(template).Select(TypeOf));

    public string TypeOf(Operand operand) => operand switch
    {
        RegisterOperand register => RegisterTypes.Find(type => type.Key == register.Class.Name).Name,
        ModeOperand choice => ModeTypes.Find(type => type.Key == choice.Table.Name).Name,
        ListOperand list => $"IEnumerable<{TypeOf(list.Element)}>",
        ValueOperand => "AsmValue",
        NameOperand => "AsmLabel",
        FlagOperand => "bool",
        RealOperand => "double",
        _ => "string",
    };

    private static IEnumerable<Operand> FlagsLast(Template template) => template.Operands.OrderBy(operand => operand.RankInCall);

    private static string? DefaultOf(Operand operand) => operand switch
    {
        FlagOperand => "false",
        SuffixOperand => "default",
        _ => null,
    };

    /// <summary>What an operand is, with its range if that is small enough to be worth knowing.</summary>
    private static string SummaryOf(Operand operand) =>
        operand is ValueOperand { IsAddress: false, IsUnbounded: false, Width: > 0 and < 16 } value
            ? FormattableString.Invariant($"{value.Summary} ({value.Minimum} to {value.Maximum})")
            : operand.Summary;

    private void Collect(Operand operand)
    {
        switch (operand)
        {
            case RegisterOperand register when seen.Add(register.Class):
                Add(RegisterTypes, register.Class.Name, register.Class);
                break;
            case ModeOperand choice when seen.Add(choice.Table):
                Add(ModeTypes, choice.Table.Name, choice.Table);
                choice.Table.Modes.Where(mode => !mode.IsTextOnly).SelectMany(mode => mode.Operands).ToList().ForEach(Collect);
                break;
            case ListOperand list:
                Collect(list.Element);
                break;
        }
    }

    private void Add<T>(List<OperandType<T>> types, string key, T source)
    {
        if (types.Find(type => type.Key == key) is { } existing)
        {
            existing.Sources.Add(source);
        }
        else
        {
            var suffix = Names.Unique(Names.Pascal(key), name => !LibraryTypes.Contains(Name + name) && typeNames.Add(name), "Operand");
            types.Add(new OperandType<T>(key, Name + suffix, [source]));
        }
    }
}
