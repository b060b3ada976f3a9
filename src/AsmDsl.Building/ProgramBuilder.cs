using System.Runtime.CompilerServices;
using AsmDsl.Analysis;
using AsmDsl.Building;
using AsmDsl.Diagnostics;
using AsmDsl.Machines;

namespace AsmDsl;

/// <summary>Writes a program from C#, one call for each statement.</summary>
public abstract class ProgramBuilder
{
    private readonly Machine machine;

    private protected ProgramBuilder(string machine, string[] ids)
    {
        this.machine = MachineCatalogue.Find(Required.Operand(machine)) is { } found && ids.Contains(found.Id)
            ? found
            : throw new ArgumentException($"{GetType().Name} builds for {string.Join(", ", ids)}, and not for '{machine}'.", nameof(machine));
        Ids = ids;
    }

    /// <summary>The id of the machine that it builds for, such as <c>sparc</c>.</summary>
    public string Machine => machine.Id;

    /// <summary>The ids of its family.</summary>
    internal IReadOnlyList<string> Ids { get; }

    internal Recording Recording { get; } = new();

    /// <summary>Assembles and links the statements so far. More may be added afterwards, and the program built again.</summary>
    /// <exception cref="AssemblyException">The program has errors. The exception lists them, with the warnings and hints, each at its C# file and line.</exception>
    public ProgramImage Build()
    {
        var diagnostics = new DiagnosticBag();
        var program = Recording.Assemble(machine, diagnostics);
        if (!diagnostics.HasErrors)
        {
            return new ProgramImage(program.Image);
        }

        ProgramAnalyzer.Analyze(program, diagnostics);
        throw new AssemblyException(OncePerLine(diagnostics));
    }

    /// <summary>Finds every error, warning and hint about the statements so far, without throwing.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Check()
    {
        var diagnostics = new DiagnosticBag();
        ProgramAnalyzer.Analyze(Recording.Assemble(machine, diagnostics), diagnostics);
        return OncePerLine(diagnostics);
    }

    // A call in a loop makes its mistake many times.
    private static AssemblyDiagnostic[] OncePerLine(DiagnosticBag diagnostics) =>
        [.. diagnostics.Sorted().GroupBy(found => (found.Id, found.Location, found.Message)).Select(same => same.First())];
}

/// <summary>What the builders of all machines can do.</summary>
/// <typeparam name="TSelf">The machine's builder, which every method returns so that calls can be chained.</typeparam>
public abstract class ProgramBuilder<TSelf> : ProgramBuilder
    where TSelf : ProgramBuilder<TSelf>
{
    private protected ProgramBuilder(string machine, string[] ids)
        : base(machine, ids)
    {
    }

    /// <summary>Puts a label here: a name, or a label from <see cref="Forward"/>.</summary>
    public TSelf Label(AsmLabel label, NoMoreOperands end = default, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        Recording.Add(CallKind.Label, string.Empty, file, line, [label]);
        return (TSelf)this;
    }

    /// <summary>Puts a new label here, named after its variable. Each call makes a different label, so a macro can be used many times.</summary>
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

    /// <summary>The items of a list that were passed one by one.</summary>
    private protected static object[] Items(params object?[] items) =>
        Required.Operands([.. items.Take(Math.Max(1, Array.FindLastIndex(items, item => item is not null) + 1))]);

    private protected TSelf Emit(string key, string file, int line, params object[] operands)
    {
        Recording.Add(CallKind.Statement, key, file, line, operands);
        return (TSelf)this;
    }
}
