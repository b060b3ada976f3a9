using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>Writes a family's builder: a method for each mnemonic and signature that any of its machines has.</summary>
internal sealed class BuilderWriter(Family family)
{
    // A short list goes in optional parameters, which IntelliSense shows and which older language versions can call.
    private const int LooseItems = 8;
    private const string Caller = "NoMoreOperands end = default, [CallerFilePath] string file = \"\", [CallerLineNumber] int line = 0";

    private static readonly string[] Inherited =
    [
        .. Names.OfObject, "AsIntegers", "AsReals", "Build", "Check", "Emit", "EmitList", "Forward", "Ids", "Items", "Label", "Machine",
        "Recording", "RecordsCallers", "TargetMachine",
    ];

    private readonly CodeFile code = new(family, "System", "System.Collections.Generic", "System.Runtime.CompilerServices");
    private readonly Overloads overloads = new([.. Inherited, family.Name + "Builder"]);
    private readonly string type = family.Name + "Builder";

    public string Write()
    {
        code.Summary($"Writes a program for {family.IdList} from C#, with a method for each instruction and directive.");
        code.Open("sealed", $"class {type} : ProgramBuilder<{type}>");
        WriteConstructor();

        // Instructions choose their names before directives do.
        var methods = family.Machines
            .SelectMany(machine => Family.FormsOf(machine).Select(form => new Entry(machine, form)))
            .GroupBy(entry => IdentityOf(entry.Form))
            .OrderBy(method => method.First().Form.Kind == FormKind.Directive);
        foreach (var entries in methods)
        {
            WriteOverloads([.. entries]);
        }

        return code.Close().ToString();
    }

    private static string Identifiers(IEnumerable<Parameter> parameters) =>
        string.Concat(parameters.Select(each => ", " + each.Identifier));

    private static string Declarations(IEnumerable<Parameter> parameters) => string.Concat(parameters.Select(each => $"{each}, "));

    /// <summary>The call that records a statement, up to its closing parenthesis.</summary>
    private static string Emit(Method method, Parameter[] operands) => $"Emit({Names.Quote(method.Key)}, file, line{Identifiers(operands)}";

    private void WriteConstructor()
    {
        var ids = family.Machines.Select(machine => Names.Quote(machine.Id)).ToList();
        var choices = family.IsUsers ? family.Description : $"[{string.Join(", ", ids)}]";
        code.Summary("Starts an empty program.");
        code.Line($"/// <param name=\"machine\">The machine's id: {family.IdList}.</param>");
        code.Line($"public {type}(string machine = {ids[0]}) : base(machine, {choices}) {{ }}");
    }

    /// <summary>Forms that agree in this share one method.</summary>
    private (string? MethodName, string? Mnemonic, string Signature) IdentityOf(Form form) =>
        (form.MethodName, form.MethodName is null ? form.Mnemonic.ToUpperInvariant() : null, family.SignatureOf(form));

    private void WriteOverloads(Entry[] entries)
    {
        var form = entries[0].Form;
        var parameters = family.ParametersOf(form);
        var name = Names.Unique(
            Names.Pascal(form.MethodName ?? form.Mnemonic),
            candidate => overloads.Claim(candidate, ref parameters, form.MethodName is null ? form.Mnemonic : null),
            form.Kind == FormKind.Directive ? "Directive" : "Instruction");
        var method = new Method(name, form.MethodName is null ? form.Mnemonic : $"{form.Mnemonic} {form.MethodName}", Describe(entries));
        Start(method, parameters, ListPassing.Whole);
        code.Line($"public {type} {name}({Declarations(parameters)}{Caller}) => {Emit(method, parameters)});");

        if (parameters is [.., { Operand: ListOperand list } last])
        {
            Parameter[] before = [.. parameters.Take(parameters.Length - 1)];
            var itemType = family.TypeOf(list.Element);
            WriteLoose(method, before, last, itemType);
            WriteParams(method, before, last, itemType);
            if (list.Element is ValueOperand or RealOperand)
            {
                var passing = list.Element is RealOperand ? ListPassing.Reals : ListPassing.Integers;
                WriteNumbers(method, before, last with { Type = "IEnumerable<T>" }, passing, last.Identifier);
                WriteNumbers(method, before, last with { Type = "ReadOnlySpan<T>" }, passing, $"{last.Identifier}.ToArray()");
            }
        }
    }

    /// <summary>Writes the overload that takes a few items, one by one.</summary>
    private void WriteLoose(Method method, Parameter[] before, Parameter list, string itemType)
    {
        var optional = list with { Type = itemType + "?", Summary = string.Empty, Default = "null" };
        HashSet<string> taken = [.. before.Select(parameter => parameter.Name)];
        Parameter[] items =
        [
            list with { Type = itemType, Name = NameOfItem(1) },
            .. Enumerable.Range(2, LooseItems - 1).Select(i => optional with { Name = NameOfItem(i) }),
        ];
        Parameter[] all = [.. before, .. items];
        if (overloads.Claim(method.Name, ref all, null))
        {
            var gathered = $"Items({string.Join(", ", items.Select(item => item.Identifier))})";
            Start(method, all, ListPassing.Loose, before.Length);
            code.Line($"public {type} {method.Name}({Declarations(all)}{Caller}) => {Emit(method, before)}, (object){gathered});");
        }

        string NameOfItem(int number) => Names.Unique(FormattableString.Invariant($"{list.Name}{number}"), taken.Add, "Item");
    }

    /// <summary>Writes the overload that takes any number of items.</summary>
    private void WriteParams(Method method, Parameter[] before, Parameter list, string itemType)
    {
        var items = list with { Type = $"AsmOperandList<{itemType}>" };
        StartFallback(method, [.. before, items], ListPassing.Whole);
        code.Line(
            $"public {type} {method.Name}({Declarations(before)}params {items}) => "
            + $"EmitList({Names.Quote(method.Key)}, {items.Identifier}{Identifiers(before)});");
    }

    /// <summary>Writes an overload that takes a collection of any numeric type.</summary>
    private void WriteNumbers(Method method, Parameter[] before, Parameter list, ListPassing passing, string numbers)
    {
        var convert = passing == ListPassing.Reals ? "AsReals" : "AsIntegers";
        StartFallback(method, [.. before, list], passing);
        code.Line(
            $"public {type} {method.Name}<T>({Declarations([.. before, list])}{Caller}) where T : struct, IComparable => "
            + $"{Emit(method, before)}, (object){convert}({numbers}));");
    }

    /// <summary>Writes an overload's documentation, and notes what it does.</summary>
    private void Start(Method method, Parameter[] parameters, ListPassing passing, int before = 0)
    {
        family.Members.Add(type, method.Name, parameters, new Member.Statement(method.Key, passing, before));
        code.Summary(method.Summary).Parameters(parameters);
    }

    /// <summary>Starts an overload that gets only the calls which fit no other, so that it changes the meaning of none.</summary>
    private void StartFallback(Method method, Parameter[] parameters, ListPassing passing)
    {
        Start(method, parameters, passing, before: parameters.Length - 1);
        code.Line("[OverloadResolutionPriority(-1)]");
    }

    private string Describe(Entry[] entries)
    {
        var forms = entries.GroupBy(entry => entry.Form.Summary)
            .Select(same => $"<c>{CodeFile.Xml(same.First().Form.ToString())}</c>: {CodeFile.Xml(same.Key)}");
        var ids = entries.Select(entry => entry.Machine.Id).Distinct().ToArray();
        var limit = ids.Length < family.Machines.Length ? $" Only on {string.Join(", ", ids)}." : string.Empty;
        return string.Join("<br/>", forms) + limit;
    }

    private sealed record Entry(Machine Machine, Form Form);

    /// <summary>What the overloads of one method share. Its calls are recorded under the key.</summary>
    private sealed record Method(string Name, string Key, string Summary);
}
