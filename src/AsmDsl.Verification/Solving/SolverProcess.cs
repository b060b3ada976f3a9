using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace AsmDsl.Verification.Solving;

/// <summary>A running z3 or cvc5. It is ended when the proof is, or when time runs out.</summary>
internal sealed class SolverProcess : IDisposable
{
    private const string HowToInstall = "install z3 (apt install z3, brew install z3, or pip install z3-solver) or cvc5, "
        + "and put it on the PATH or name it in ProofOptions.Solver";

    private readonly Process process;
    private readonly Task<string> complaints;
    private readonly CancellationToken deadline;
    private readonly CancellationTokenRegistration watchdog;

    public SolverProcess(string? wanted, CancellationToken deadline)
    {
        var path = Locate(wanted);
        Name = Path.GetFileNameWithoutExtension(path);
        string[] arguments = IsZ3 ? ["-smt2", "-in"] : ["--lang=smt2", "--incremental"];
        try
        {
            process = Process.Start(new ProcessStartInfo(path, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = Encoding.ASCII,
                CreateNoWindow = true,
            })!;
        }
        catch (Win32Exception failure)
        {
            throw new UndecidedException($"the solver at '{path}' would not start: {failure.Message}");
        }

        complaints = process.StandardError.ReadToEndAsync(CancellationToken.None);
        this.deadline = deadline;
        watchdog = deadline.Register(Kill);
    }

    public string Name { get; }

    public bool IsZ3 => !Name.Contains("cvc", StringComparison.OrdinalIgnoreCase);

    /// <summary>Sends commands of which only the last has an answer, and returns that.</summary>
    public string Ask(string commands)
    {
        try
        {
            process.StandardInput.WriteLine(commands);
            var answer = string.Empty;
            while (process.StandardOutput.ReadLine() is { } line)
            {
                answer += line + "\n";
                if (answer.StartsWith("(error", StringComparison.Ordinal))
                {
                    throw new UndecidedException($"{Name} reported {answer.Trim()}");
                }

                var isBalanced = answer.AsSpan().Count('(') == answer.AsSpan().Count(')');
                if (line.Length > 0 && isBalanced)
                {
                    return answer.Trim();
                }
            }
        }
        catch (IOException)
        {
            // It has gone, which is reported below.
        }

        deadline.ThrowIfCancellationRequested();
        var complaint = complaints.Wait(1000, deadline) ? complaints.Result : string.Empty;
        throw new UndecidedException($"{Name} stopped without an answer. {complaint}".Trim());
    }

    public void Dispose()
    {
        watchdog.Dispose();
        Kill();
        process.StandardInput.BaseStream.Dispose();
        process.StandardOutput.Dispose();
        process.Dispose();
    }

    private static string Locate(string? wanted)
    {
        if (wanted is not null)
        {
            return Find(wanted) ?? throw new UndecidedException($"there is no solver at '{wanted}'; {HowToInstall}");
        }

        return Find("z3") ?? Find("cvc5")
            ?? throw new UndecidedException($"this claim needs an SMT solver, and there is none on the PATH; {HowToInstall}");
    }

    private static string? Find(string name)
    {
        var hasFolder = Path.GetFileName(name) != name;
        var searchPath = Environment.GetEnvironmentVariable("PATH") ?? string.Empty;
        var folders = hasFolder ? [string.Empty] : searchPath.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        return folders
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") })
            .FirstOrDefault(File.Exists);
    }

    // A solver that a package manager installed may be a script around the real one.
    // Looking for its children is slow, so that is done only if it may be busy.
    private void Kill() => process.Kill(entireProcessTree: deadline.IsCancellationRequested);
}
