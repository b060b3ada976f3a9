using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>A parameter of a generated method.</summary>
internal sealed record Parameter(string Type, string Name, string Summary, Operand Operand, string? Default = null)
{
    public string Identifier => Names.Escape(Name);

    public override string ToString() => Default is null ? $"{Type} {Identifier}" : $"{Type} {Identifier} = {Default}";
}

/// <summary>The machines that share a builder, and the C# types of their operands.</summary>
internal sealed class Family
{
    private readonly HashSet<string> typeNames = ["Builder", "Simulator", "Registers", "Functions"];
    private readonly HashSet<object> seen = [];

    public Family(string name, Machine[] machines)
    {
        (Name, Machines) = (Names.Pascal(name, "M"), machines);
        foreach (var operand in machines.SelectMany(FormsOf).SelectMany(form => form.Operands))
        {
            Collect(operand);
        }
    }

    public string Name { get; }

    /// <summary>The default machine comes first.</summary>
    public Machine[] Machines { get; }

    public string IdList => string.Join(", ", Machines.Select(machine => $"<c>{machine.Id}</c>"));

    public List<OperandType<RegisterClass>> RegisterTypes { get; } = [];

    public List<OperandType<ModeTable>> ModeTypes { get; } = [];

    public static IEnumerable<Form> FormsOf(Machine machine) => machine.Instructions.Forms.Where(form => !form.IsTextOnly);

    /// <summary>A parameter for each operand, flags last.</summary>
    public Parameter[] ParametersOf(Template template)
    {
        HashSet<string> taken = ["end", "file", "line"];
        return
        [
            .. template.Operands.OrderBy(operand => operand is FlagOperand).Select(operand => new Parameter(
                TypeOf(operand), Names.Unique(Names.Camel(operand.Name), taken.Add, "Operand"), SummaryOf(operand), operand, operand is FlagOperand ? "false" : null)),
        ];
    }

    public string SignatureOf(Template template) => string.Join(",", template.Operands.OrderBy(operand => operand is FlagOperand).Select(TypeOf));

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

    private static string SummaryOf(Operand operand) => operand is ValueOperand { IsAddress: false, IsUnbounded: false, Width: > 0 and < 16 } value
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
            types.Add(new OperandType<T>(key, Name + Names.Unique(Names.Pascal(key), typeNames.Add, "Operand"), [source]));
        }
    }
}

/// <summary>One C# type, which stands for all the register classes or mode tables that are called <paramref name="Key"/>.</summary>
internal sealed record OperandType<T>(string Key, string Name, List<T> Sources);
