namespace AsmDsl.Cli;

/// <summary>What a command wants a program for.</summary>
internal enum Purpose
{
    /// <summary>To find mistakes. It need not be whole, and what it would do in a run does not matter.</summary>
    Checking,

    /// <summary>To write it out in some form.</summary>
    Building,

    /// <summary>To run it. It needs an entry, and what follows <c>--</c> is for it, instead of being more files.</summary>
    Running,
}
