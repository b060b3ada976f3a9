using System.Collections.Concurrent;
using System.Reflection;
using System.Text;
using AsmDsl.Building;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Tests.Building;

/// <summary>One operand or list of operands, written as text and made as C# would make it.</summary>
/// <param name="Text">Its source.</param>
/// <param name="Make">Makes it as a parameter of some type, or returns null if it is not of that type.</param>
internal sealed record Sample(string Text, Func<Type, object?> Make);

/// <summary>Makes operands for a machine's forms, from the public API alone.</summary>
internal sealed class Samples(Machine machine)
{
    public const string Label = "there";

    private static readonly ILookup<string?, Type> Types = typeof(AsmOperand).Assembly.GetExportedTypes().ToLookup(type => type.Namespace);

    private readonly Disassembler disassembler = new(machine);
    private readonly ConcurrentDictionary<(Operand Operand, int Position), Sample[]> made = [];

    /// <summary>Calls the first of the methods whose parameters take the operands. It matches them by name, and so checks their order.</summary>
    public static object? Invoke(IEnumerable<MethodInfo> methods, object? target, Template template, Sample[] operands)
    {
        foreach (var method in methods)
        {
            var parameters = method.GetParameters().TakeWhile(parameter => parameter.ParameterType != typeof(NoMoreOperands)).ToArray();
            var order = Enumerable.Range(0, operands.Length).OrderBy(i => template.Operands[i].RankInCall).ToArray();
            var byName = parameters.Select(parameter => template.Operands.ToList().FindIndex(operand => operand.Name == parameter.Name)).ToArray();
            order = byName.Order().SequenceEqual(order.Order()) ? byName : order;
            if (parameters.Length == operands.Length
                && parameters.Select((parameter, i) => operands[order[i]].Make(parameter.ParameterType)).ToArray() is var values && !values.Contains(null))
            {
                return method.Invoke(target, [.. values, .. method.GetParameters().Skip(values.Length).Select(_ => Type.Missing)]);
            }
        }

        return null;
    }

    public static string Write(Template template, Sample[] operands) =>
        string.Concat(template.Parts.Select(part =>
            part.Operand is null ? part.Text : part.Operand is LineLabelOperand or SuffixOperand ? string.Empty : operands[template.IndexOf(part.Operand)].Text));

    /// <summary>Lists of operands in which each operand takes each of its modes and each flag is set, by itself and in step with the others.</summary>
    public IEnumerable<Sample[]> For(Template template, int position = 0)
    {
        var choices = template.Operands.Select((operand, i) =>
            made.GetOrAdd((operand, position + i), key => [.. For(key.Operand, key.Position).Select(Remember)])).ToArray();
        if (choices.Any(choice => choice.Length == 0))
        {
            return [];
        }

        var first = Array.ConvertAll(choices, choice => choice[0]);
        var inStep = Enumerable.Range(1, Math.Max(0, choices.Select(choice => choice.Length).OrderDescending().ElementAtOrDefault(1) - 1));
        return
        [
            first,
            .. choices.SelectMany((choice, i) => choice.Skip(1).Select(other => first.Select((same, j) => i == j ? other : same).ToArray())),
            .. inStep.Select(n => Array.ConvertAll(choices, choice => choice[n % choice.Length])),
        ];
    }

    private static Sample Remember(Sample sample)
    {
        var values = new ConcurrentDictionary<Type, object?>();
        return sample with { Make = type => values.GetOrAdd(type, sample.Make) };
    }

    private static Sample Exactly<T>(string text, T value) => new(text, type => type == typeof(T) ? value : null);

    private static Sample InMode(Mode mode, ModeTable table, Sample[] parts, Func<MethodInfo, bool> way) => new(Write(mode, parts), type =>
    {
        var methods = Types[type.Namespace].SelectMany(owner => owner.GetMethods(BindingFlags.Public | BindingFlags.Static));
        return type.BaseType == typeof(AsmOperand) && Invoke(methods.Where(method => method.ReturnType == type && way(method)), null, mode, parts) is AsmOperand made
            && made.Table == table.Name ? made : null;
    });

    private IEnumerable<Sample> For(Operand operand, int position) => operand switch
    {
        FlagOperand flag => [Exactly(string.Empty, false), Exactly(flag.Text, true)],
        RegisterOperand register => [ForRegister(register, position)],
        ModeOperand choice => choice.Table.Modes.Where(mode => !mode.IsTextOnly && choice.Allows(mode))
            .SelectMany(mode => For(mode, position + 3).SelectMany(parts => ForMode(mode, choice.Table, parts))),
        ValueOperand value => [value.IsAddress
            ? Exactly<AsmValue>(((string[])[Label, "&" + Label]).First(text => Read(value, text) is not null), Label)
            : ForNumber(value, position)],
        NameOperand => [Exactly<AsmLabel>("named", "named")],
        RealOperand => [Exactly("1.5", 1.5)],
        ListOperand list => For(list.Element, position).Take(1).Select(item => new Sample(item.Text, type => ListOf(item, type))),
        _ => ForText(operand),
    };

    private static Array? ListOf(Sample item, Type type)
    {
        if (type.GenericTypeArguments is not [var itemType] || item.Make(itemType) is not { } made)
        {
            return null;
        }

        var items = Array.CreateInstance(itemType, 1);
        items.SetValue(made, 0);
        return items;
    }

    private static IEnumerable<Sample> ForMode(Mode mode, ModeTable table, Sample[] parts)
    {
        yield return InMode(mode, table, parts, method => method.Name.Equals(string.Concat(mode.Name.Where(char.IsLetterOrDigit)), StringComparison.OrdinalIgnoreCase));
        if (mode.IsImplicit || (mode.Operator == "+" && parts.Length == 2))
        {
            yield return InMode(mode, table, parts, method => method.Name == (mode.IsImplicit ? "op_Implicit" : "op_Addition"));
        }
    }

    private static Sample ForRegister(RegisterOperand operand, int position)
    {
        var numbers = operand.Class.Names.Select(entry => entry.Number).Where(number => number >= 0 && number % operand.Step == 0).Distinct().Order().ToArray();
        var name = operand.Class.NameOf(numbers[(position + 1) % numbers.Length]);
        return new Sample(name, type => type.GetProperties(BindingFlags.Public | BindingFlags.Static)
            .Select(property => property.GetValue(null))
            .FirstOrDefault(register => register is IRegisterName found && found.Kind == operand.Class.Name && found.Spelling == name));
    }

    private Sample ForNumber(ValueOperand operand, int position)
    {
        var number = Math.Clamp(2L << (position % 3), operand.Minimum, operand.Maximum);
        return Exactly<AsmValue>(operand.Format(number, disassembler), number);
    }

    private object? Read(Operand operand, string text) =>
        new Scanner(machine.Dialect, new SourceText(string.Empty, text)) is var scanner && operand.Read(scanner) is { } payload && scanner.AtEnd ? payload : null;

    private IEnumerable<Sample> ForText(Operand operand) =>
        from text in (string[])["\"AB\"", "'AB'", "C'AB'", "X'41'", "AB", "2", "D0-D3/A6"]
        let payload = Read(operand, text)
        where payload is not null
        select Exactly(text, operand is StringOperand ? Encoding.UTF8.GetString((byte[])payload) : text);
}
