namespace AsmDsl.Cli;

/// <summary>The standard streams of one run of the tool.</summary>
internal sealed record Terminal(Channel Input, Channel Output, Channel Error)
{
    public static Terminal OfProcess() => new(
        new Channel(Console.OpenStandardInput, () => !Console.IsInputRedirected),
        new Channel(Console.OpenStandardOutput, () => !Console.IsOutputRedirected),
        new Channel(Console.OpenStandardError, () => !Console.IsErrorRedirected));
}
