using System.CommandLine;
using AsmDsl.Cli.Running;

namespace AsmDsl.Cli.Commands;

/// <summary>A verb that runs a program, with the options that set its machine up.</summary>
internal abstract class SimulationCommand : ProgramCommand
{
    private readonly Option<string> maxSteps;
    private readonly Option<string> maxMemory;
    private readonly Option<string> maxOutput;
    private readonly Option<string> seed;
    private readonly Option<string> folder;
    private readonly Option<bool> check;
    private readonly Option<bool> checkLeaks;
    private readonly Option<bool> scramble;

    protected SimulationCommand(string name, string description)
        : base(name, description)
    {
        maxSteps = AddOption("--max-steps", "N", "Stop after this many instructions: 100 million by default, 0 for no limit.");
        maxMemory = AddOption("--max-memory", "BYTES", "The memory that the program may write to: 256 MiB by default, 0 for no limit.");
        maxOutput = AddOption(
            "--max-output", "BYTES", "What the program may write to its output, and to files: 256 MiB by default, 0 for no limit.");
        seed = AddOption("--seed", "N", "Decides the program's random numbers, and a scrambled start. The default is 0.");
        check = AddSwitch(
            "--check", "Fault on unset values, registers that are not restored, stack overflow, heap misuse and writes to code.");
        checkLeaks = AddSwitch("--check-leaks", "As --check, and fault if a heap block is never freed.");
        scramble = AddSwitch("--scramble", "Start with random values in the registers and in unset memory.");
        folder = AddOption(
            "--files", "FOLDER", "Where the program's files and devices are. It can open no others. The default is the working folder.");
    }

    protected override Purpose Purpose => Purpose.Running;

    /// <summary>The folder of the program's files, or null if it may have none.</summary>
    protected string? ReadFolder(ParseResult parsed, ProgramFiles files) => parsed.GetValue(folder) switch
    {
        null => files.IsUntrusted ? null : ".",
        var given when Directory.Exists(given) => given,
        var given => throw new UsageException($"there is no folder '{given}'"),
    };

    /// <summary>A live run has no step limit unless it is given one, since a person can stop it.</summary>
    protected RunOptions ReadOptions(ParseResult parsed, ProgramFiles files, bool isLive = false) => new()
    {
        StepLimit = OptionValues.Number(parsed, maxSteps, 0, long.MaxValue) ?? (isLive ? 0 : RunOptions.Default.StepLimit),
        MemoryLimit = OptionValues.Number(parsed, maxMemory, 0, long.MaxValue) ?? RunOptions.Default.MemoryLimit,
        OutputLimit = OptionValues.Number(parsed, maxOutput, 0, long.MaxValue) ?? ProgramRun.DefaultOutputLimit,
        Seed = (int)(OptionValues.Number(parsed, seed, int.MinValue, int.MaxValue) ?? 0),
        Checked = parsed.GetValue(check),
        CheckLeaks = parsed.GetValue(checkLeaks),
        Scramble = parsed.GetValue(scramble),
        Arguments = files.Arguments,
    };
}
