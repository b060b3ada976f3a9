namespace AsmDsl.Cli;

/// <summary>What the tool exits with, unless a program that it ran has a status of its own.</summary>
internal static class ExitStatus
{
    public const int Success = 0;
    public const int SourceErrors = 1;
    public const int Usage = 2;
    public const int Fault = 70;
    public const int StepLimit = 124;
    public const int Interrupted = 130;
}
