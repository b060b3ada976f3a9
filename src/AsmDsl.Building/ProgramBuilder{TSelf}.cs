using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using AsmDsl.Building;
using AsmDsl.Machines;

namespace AsmDsl;

/// <summary>What the builders of all machines can do.</summary>
/// <typeparam name="TSelf">The machine's builder, which every method returns so that calls can be chained.</typeparam>
public abstract class ProgramBuilder<TSelf> : ProgramBuilder
    where TSelf : ProgramBuilder<TSelf>
{
    private protected ProgramBuilder(string machine, string[] ids)
        : base(machine, MachineCatalogue.Find(Required.Operand(machine)), ids)
    {
    }

    /// <summary>Starts an empty program for a described machine. It is meant for generated code.</summary>
    /// <param name="machine">The id that the user gave.</param>
    /// <param name="description">The one machine that the builder builds for.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [SuppressMessage("ApiDesign", "RS0022", Justification = "The base class has no protected member that this would expose.")]
    protected ProgramBuilder(string machine, MachineDescription description)
        : base(machine, MachineWithId(machine, Required.Operand(description)), [description.Id])
    {
    }

    /// <summary>Puts a label here: a name, or a label from <see cref="Forward"/>.</summary>
    public TSelf Label(AsmLabel label, NoMoreOperands end = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        Record(CallKind.Label, string.Empty, file, line, [label]);
        return (TSelf)this;
    }

    /// <summary>
    /// Puts a new label here, named after its variable. Each call makes a different label, so a macro can be used many times.
    /// </summary>
    public TSelf Label(
        out AsmLabel label,
        NoMoreOperands end = default,
        [CallerArgumentExpression(nameof(label))] string variable = "",
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0) => Forward(out label, end, variable).Label(label, end, file, line);

    /// <summary>Makes a new label, named after its variable, that can be used now and put in its place later with <c>Label</c>.</summary>
    public TSelf Forward(out AsmLabel label, NoMoreOperands end = default, [CallerArgumentExpression(nameof(label))] string variable = "")
    {
        label = AsmLabel.ForVariable(variable);
        return (TSelf)this;
    }

    /// <summary>The items of a list that were passed one by one. It is meant for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static object[] Items(params object?[] items)
    {
        var count = Array.FindLastIndex(items, item => item is not null) + 1;
        return Required.Operands([.. items.Take(Math.Max(1, count))]);
    }

    /// <summary>Integers of any type, as the items of a list. It is meant for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static AsmValue[] AsIntegers<T>(IEnumerable<T> numbers)
        where T : struct => Numbers.AsIntegers(Required.Operand(numbers));

    /// <summary>Numbers of any type, as the items of a list. It is meant for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected static double[] AsReals<T>(IEnumerable<T> numbers)
        where T : struct => Numbers.AsReals(Required.Operand(numbers));

    /// <summary>Adds a statement. It is meant for generated code.</summary>
    /// <param name="key">The mnemonic, and then after a blank the name that its forms give their method, if they do.</param>
    /// <param name="file">The caller's file.</param>
    /// <param name="line">The caller's line.</param>
    /// <param name="operands">The operands, flags last.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected TSelf Emit(string key, string file, int line, params object[] operands)
    {
        Record(CallKind.Statement, key, file, line, operands);
        return (TSelf)this;
    }

    /// <summary>Adds a statement that ends with a list, which knows the caller's line. It is meant for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected TSelf EmitList<T>(string key, AsmOperandList<T> list, params object[] before) =>
        Emit(key, Required.Operand(list).File, list.Line, [.. before, list]);

    private static Machine? MachineWithId(string id, MachineDescription description) =>
        Required.Operand(id).Equals(description.Id, StringComparison.OrdinalIgnoreCase) ? description.Machine : null;
}
