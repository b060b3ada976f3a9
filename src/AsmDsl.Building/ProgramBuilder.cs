using AsmDsl.Analysis;
using AsmDsl.Building;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl;

/// <summary>Writes a program from C#, one call for each statement.</summary>
public abstract class ProgramBuilder
{
    private readonly MistakeScreen screen;

    /// <param name="machine">The id that the user gave.</param>
    /// <param name="found">The machine with that id, if there is one.</param>
    /// <param name="ids">The ids that this builder builds for.</param>
    private protected ProgramBuilder(string machine, Machine? found, string[] ids)
    {
        TargetMachine = found is not null && ids.Contains(found.Id)
            ? found
            : throw new ArgumentException(
                $"{GetType().Name} builds for {string.Join(", ", ids)}, and not for '{machine}'.", nameof(machine));
        screen = new MistakeScreen(TargetMachine);
        Ids = ids;
    }

    /// <summary>The id of the machine that it builds for, such as <c>sparc</c>.</summary>
    public string Machine => TargetMachine.Id;

    /// <summary>
    /// Whether every diagnostic in a macro names the macro's callers. By default only an error that shows in one statement does, such
    /// as a value
    /// that does not fit. Setting this reads the stack at every call, which is slow.
    /// </summary>
    public bool RecordsCallers { get; set; }

    internal Machine TargetMachine { get; }

    /// <summary>The ids of its family.</summary>
    internal IReadOnlyList<string> Ids { get; }

    internal Recording Recording { get; } = new();

    /// <summary>Assembles and links the statements so far. More may be added afterwards, and the program built again.</summary>
    /// <exception cref="AssemblyException">The program has errors. The exception lists them, with the warnings and hints, each at its
    /// C# file and line.</exception>
    public ProgramImage Build() => new(Link().Image);

    /// <summary>Finds every error, warning and hint about the statements so far, without throwing.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Check()
    {
        var diagnostics = new DiagnosticBag();
        ProgramAnalyzer.Analyze(Recording.Assemble(TargetMachine, diagnostics), diagnostics);
        return OncePerLine(diagnostics);
    }

    /// <exception cref="AssemblyException">The program has errors.</exception>
    internal LinkedProgram Link(LinkOptions? options = null)
    {
        var diagnostics = new DiagnosticBag();
        var program = Recording.Assemble(TargetMachine, diagnostics, options);
        if (!diagnostics.HasErrors)
        {
            return program;
        }

        ProgramAnalyzer.Analyze(program, diagnostics);
        throw new AssemblyException(OncePerLine(diagnostics));
    }

    private protected void Record(CallKind kind, string key, string file, int line, object[] operands)
    {
        var call = Recording.Add(kind, key, file, line, operands);
        if (call.Site is CallerLine site && (RecordsCallers || screen.LooksWrong(call)))
        {
            site.CaptureCallers();
        }
    }

    // A call in a loop makes its mistake many times.
    private static AssemblyDiagnostic[] OncePerLine(DiagnosticBag diagnostics) =>
        [.. diagnostics.Sorted().GroupBy(found => (found.Id, found.Location, found.Message)).Select(same => same.First())];
}
