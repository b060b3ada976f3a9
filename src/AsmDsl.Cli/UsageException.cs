namespace AsmDsl.Cli;

/// <summary>The command cannot be carried out as it was typed. The message is for the user.</summary>
internal sealed class UsageException(string message) : Exception(message);
