using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>Writes a family's builder: a method for each mnemonic and signature that any of its machines has.</summary>
internal sealed class BuilderWriter(Family family)
{
    // A short list goes in optional parameters, which IntelliSense shows and which older language versions can call.
    private const int LooseItems = 8;
    private const string Caller = "NoMoreOperands end = default, [CallerFilePath] string file = \"\", [CallerLineNumber] int line = 0";

    private static readonly string[] Inherited =
        [.. Names.OfObject, "Build", "Check", "Emit", "Forward", "Ids", "Items", "Label", "Machine", "Recording", "RecordsCallers"];

    private readonly CodeFile code =
        new(family, "System", "System.Collections.Generic", "System.Runtime.CompilerServices", "AsmDsl.Building");
    private readonly Overloads overloads = new([.. Inherited, family.Name + "Builder"]);
    private readonly string type = family.Name + "Builder";

    public string Write()
    {
        var ids = string.Join(", ", family.Machines.Select(machine => Names.Quote(machine.Id)));
        code.Summary($"Writes a program for {family.IdList} from C#, with a method for each instruction and directive.");
        code.Open($"public sealed partial class {type} : ProgramBuilder<{type}>");
        code.Summary("Starts an empty program.");
        code.Line($"/// <param name=\"machine\">The machine's id: {family.IdList}.</param>");
        code.Line($"public {type}(string machine = {Names.Quote(family.Machines[0].Id)}) : base(machine, [{ids}]) {{ }}");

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
        var key = Names.Quote(form.MethodName is null ? form.Mnemonic : $"{form.Mnemonic} {form.MethodName}");
        var method = new Method(name, key, Describe(entries));
        code.Summary(method.Summary).Parameters(parameters);
        code.Line($"public {type} {name}({Declarations(parameters)}{Caller}) => Emit({key}, file, line{Identifiers(parameters)});");

        if (parameters is [.., { Operand: ListOperand list } last])
        {
            Parameter[] before = [.. parameters.Take(parameters.Length - 1)];
            var itemType = family.TypeOf(list.Element);
            WriteLoose(method, before, last, itemType);
            WriteParams(method, before, last, itemType);
            if (list.Element is ValueOperand or RealOperand)
            {
                var convert = list.Element is RealOperand ? "Numbers.AsReals" : "Numbers.AsIntegers";
                WriteNumbers(method, before, last with { Type = "IEnumerable<T>" }, $"{convert}({last.Identifier})");
                WriteNumbers(method, before, last with { Type = "ReadOnlySpan<T>" }, $"{convert}({last.Identifier}.ToArray())");
            }
        }
    }

    /// <summary>Writes the overload that takes a few items, one by one.</summary>
    private void WriteLoose(Method method, Parameter[] before, Parameter list, string itemType)
    {
        var optional = list with { Type = itemType + "?", Summary = string.Empty, Default = "null" };
        Parameter[] items =
        [
            list with { Type = itemType, Name = list.Name + "1" },
            .. Enumerable.Range(2, LooseItems - 1).Select(i => optional with { Name = $"{list.Name}{i}" }),
        ];
        Parameter[] all = [.. before, .. items];
        if (overloads.Claim(method.Name, ref all, null))
        {
            var operands = $"{Identifiers(before)}, (object)Items({string.Join(", ", items.Select(item => item.Identifier))})";
            code.Summary(method.Summary).Parameters(all);
            code.Line($"public {type} {method.Name}({Declarations(all)}{Caller}) => Emit({method.Key}, file, line{operands});");
        }
    }

    /// <summary>Writes the overload that takes any number of items.</summary>
    private void WriteParams(Method method, Parameter[] before, Parameter list, string itemType)
    {
        var items = list.Identifier;
        StartFallback(method, [.. before, list]);
        code.Line(
            $"public {type} {method.Name}({Declarations(before)}params AsmOperandList<{itemType}> {items}) => "
            + $"Emit({method.Key}, Required.Operand({items}).File, {items}.Line{Identifiers(before)}, {items});");
    }

    /// <summary>Writes an overload that takes a collection of any numeric type.</summary>
    private void WriteNumbers(Method method, Parameter[] before, Parameter list, string converted)
    {
        StartFallback(method, [.. before, list]);
        code.Line(
            $"public {type} {method.Name}<T>({Declarations([.. before, list])}{Caller}) where T : struct, IComparable => "
            + $"Emit({method.Key}, file, line{Identifiers(before)}, (object){converted});");
    }

    /// <summary>Starts an overload that gets only the calls which fit no other, so that it changes the meaning of none.</summary>
    private void StartFallback(Method method, Parameter[] parameters) =>
        code.Summary(method.Summary).Parameters(parameters).Line("[OverloadResolutionPriority(-1)]");

    private string Describe(Entry[] entries)
    {
        var forms = entries.GroupBy(entry => entry.Form.Summary)
            .Select(same => $"<c>{CodeFile.Xml(same.First().Form.ToString())}</c>: {CodeFile.Xml(same.Key)}");
        var ids = entries.Select(entry => entry.Machine.Id).Distinct().ToArray();
        var limit = ids.Length < family.Machines.Length ? $" Only on {string.Join(", ", ids)}." : string.Empty;
        return string.Join("<br/>", forms) + limit;
    }

    private sealed record Entry(Machine Machine, Form Form);

    /// <summary>What the overloads of one method share. The key is the C# literal under which its calls are recorded.</summary>
    private sealed record Method(string Name, string Key, string Summary);
}
