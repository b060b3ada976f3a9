namespace AsmDsl.Debugging;

/// <summary>A command cannot be carried out as it was given, and has changed nothing. The message is for the user.</summary>
internal sealed class DebuggerException(string message) : Exception(message);
