using System.Globalization;

namespace AsmDsl.Cli.Running;

/// <summary>
/// Reads <c>run [-m ID] [--max-steps N] [--stats] FILES...</c> without the command-line parser, which takes about as long to load as
/// a small program takes to assemble and run.
/// </summary>
internal static class PlainRun
{
    /// <summary>Null if the command is anything else, or has a mistake, which the parser is better at describing.</summary>
    public static ProgramRun? Read(string[] arguments)
    {
        if (arguments is not ["run", ..])
        {
            return null;
        }

        var (paths, showsStatistics) = (new List<string>(), false);
        string? id = null;
        long? stepLimit = null;
        for (var i = 1; i < arguments.Length; i++)
        {
            var next = i + 1 < arguments.Length ? arguments[i + 1] : string.Empty;
            switch (arguments[i])
            {
                case "-m" or "--machine" when id is null && IsPlain(next):
                    id = arguments[++i];
                    break;
                case "--max-steps" when stepLimit is null && long.TryParse(next, NumberStyles.None, CultureInfo.InvariantCulture, out var steps):
                    (stepLimit, i) = (steps, i + 1);
                    break;
                case "--stats":
                    showsStatistics = true;
                    break;
                case var path when IsPlain(path):
                    paths.Add(path);
                    break;
                default:
                    return null;
            }
        }

        if (paths.Count == 0)
        {
            return null;
        }

        var sources = paths.ConvertAll(AssemblySource.FromFile).ToArray();
        var options = new RunOptions { StepLimit = stepLimit ?? RunOptions.Default.StepLimit, OutputLimit = ProgramRun.DefaultOutputLimit };
        return new ProgramRun(new ProgramFiles(MachineChooser.Choose(id, sources), sources, LoadAddress: null, Arguments: []), options) { ShowsStatistics = showsStatistics };
    }

    private static bool IsPlain(string word) => word is not ("" or ['-', ..] or "/h" or "/?");
}
