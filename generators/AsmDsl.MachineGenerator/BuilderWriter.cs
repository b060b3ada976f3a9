using AsmDsl.Isa;

namespace AsmDsl.MachineGenerator;

/// <summary>Writes a family's builder: a method for each mnemonic and signature that any of its machines has.</summary>
internal static class BuilderWriter
{
    // A method that takes the caller's line cannot have a params array.
    private const int LooseItems = 8;
    private const string Caller = "NoMoreOperands end = default, [CallerFilePath] string file = \"\", [CallerLineNumber] int line = 0";

    private static readonly string[] Inherited = [.. Names.OfObject, "Build", "Check", "Emit", "Forward", "Ids", "Items", "Label", "Machine", "Recording"];

    public static string Write(Family family)
    {
        var (type, ids) = (family.Name + "Builder", string.Join(", ", family.Machines.Select(machine => Names.Quote(machine.Id))));
        var code = new Code(family, "System.Collections.Generic", "System.Runtime.CompilerServices");
        code.Summary($"Writes a program for {family.IdList} from C#, with a method for each instruction and directive.");
        code.Open($"public sealed partial class {type} : ProgramBuilder<{type}>");
        code.Summary("Starts an empty program.").Line($"/// <param name=\"machine\">The machine's id: {family.IdList}.</param>");
        code.Line($"public {type}(string machine = {Names.Quote(family.Machines[0].Id)}) : base(machine, [{ids}]) {{ }}");

        // Instructions choose their names before directives do.
        var methods = family.Machines.SelectMany(machine => Family.FormsOf(machine).Select(form => (Machine: machine, Form: form)))
            .GroupBy(entry => (entry.Form.MethodName, entry.Form.MethodName is null ? entry.Form.Mnemonic.ToUpperInvariant() : null, family.SignatureOf(entry.Form)))
            .OrderBy(method => method.First().Form.Kind == FormKind.Directive);
        var overloads = new Overloads([.. Inherited, type]);
        foreach (var method in methods)
        {
            var (form, parameters) = (method.First().Form, family.ParametersOf(method.First().Form));
            var name = Names.Unique(
                Names.Pascal(form.MethodName ?? form.Mnemonic),
                candidate => overloads.Claim(candidate, ref parameters, form.MethodName is null ? form.Mnemonic : null),
                form.Kind == FormKind.Directive ? "Directive" : "Instruction");
            var key = Names.Quote(form.MethodName is null ? form.Mnemonic : $"{form.Mnemonic} {form.MethodName}");
            var summary = Describe(family, [.. method]);
            WriteMethod(parameters, parameters.Select(parameter => parameter.Identifier));

            if (parameters is [.., { Operand: ListOperand list } last])
            {
                var (before, items) = (parameters.Take(parameters.Length - 1).ToArray(), Loose(family, list, last));
                Parameter[] loose = [.. before, .. items];
                if (overloads.Claim(name, ref loose, null))
                {
                    WriteMethod(loose,
                        [.. before.Select(parameter => parameter.Identifier), $"(object)Items({string.Join(", ", items.Select(item => item.Identifier))})"]);
                }
            }

            void WriteMethod(Parameter[] declared, IEnumerable<string> operands) => code.Summary(summary).Parameters(declared).Line(
                $"public {type} {name}({string.Concat(declared.Select(parameter => $"{parameter}, "))}{Caller}) => "
                + $"Emit({key}, file, line{string.Concat(operands.Select(operand => ", " + operand))});");
        }

        return code.Close().ToString();
    }

    private static Parameter[] Loose(Family family, ListOperand list, Parameter whole) =>
    [
        whole with { Type = family.TypeOf(list.Element), Name = whole.Name + "1", Summary = $"{list.Summary}. For more than {LooseItems}, pass a collection" },
        .. Enumerable.Range(2, LooseItems - 1).Select(i => new Parameter(family.TypeOf(list.Element) + "?", $"{whole.Name}{i}", string.Empty, list, "null")),
    ];

    private static string Describe(Family family, (Machine Machine, Form Form)[] entries)
    {
        var forms = entries.GroupBy(entry => entry.Form.Summary).Select(same => $"<c>{Code.Xml(same.First().Form.ToString())}</c>: {Code.Xml(same.Key)}");
        var ids = entries.Select(entry => entry.Machine.Id).Distinct().ToArray();
        return string.Join("<br/>", forms) + (ids.Length < family.Machines.Length ? $" Only on {string.Join(", ", ids)}." : string.Empty);
    }
}
