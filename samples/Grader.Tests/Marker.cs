using AsmDsl;
using Xunit.Sdk;

namespace Grader.Tests;

/// <summary>Runs the exercise's tests over submissions that nobody has vouched for.</summary>
public sealed class Marker(RunOptions options)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static RunOptions Limits { get; } = new()
    {
        StepLimit = 1_000_000,
        MemoryLimit = 4 << 20,
        OutputLimit = 64 << 10,
        Checked = true,
    };

    /// <summary>Each submission has a folder of its own, so that it cannot include another.</summary>
    public IReadOnlyList<Grade> GradeFolder(string folder)
    {
        var files = Directory.GetFiles(folder, "*.s", SearchOption.AllDirectories).Order(StringComparer.Ordinal);
        return [.. files.AsParallel().AsOrdered().Select(GradeFile)];
    }

    public Grade GradeFile(string path)
    {
        // It may include what is in its own folder, but not another submission or any other file outside.
        var name = Path.GetFileName(path);
        var assembled = Assembler.Assemble(Exercise.Machine, [AssemblySource.FromFile(path)], new AssemblerOptions { Untrusted = true });
        if (!assembled.Succeeded)
        {
            var errors = assembled.Diagnostics.Where(found => found.Severity == AssemblySeverity.Error);
            return new Grade(name, Passed: 0, [new Failure("assembling", string.Join('\n', errors))]);
        }

        if (!assembled.Image.Symbols.ContainsKey(Exercise.Routine))
        {
            return new Grade(name, Passed: 0, [new Failure("assembling", $"there is no label '{Exercise.Routine}'")]);
        }

        List<Failure> failures = [.. Exercise.Tests.Select(test => Try(test.Name, test.Run, assembled.Image)).OfType<Failure>()];
        return new Grade(name, Exercise.Tests.Count - failures.Count, failures);
    }

    private Failure? Try(string name, Action<Simulator> test, ProgramImage image)
    {
        // The limits decide the mark, the same on every computer. The clock is only a backstop.
        using var clock = new CancellationTokenSource(Patience);
        try
        {
            test(new Simulator(image, options with { Cancellation = clock.Token }));
            return null;
        }
        catch (Exception failure) when (failure is MachineFaultException or XunitException or OperationCanceledException)
        {
            return new Failure(name, failure.Message, (failure as MachineFaultException)?.Kind);
        }
    }
}
