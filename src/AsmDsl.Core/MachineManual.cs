namespace AsmDsl;

/// <summary>What an editor tells about a machine beyond its instruction table and calling convention. It changes no result.</summary>
internal sealed class MachineManual
{
    public static MachineManual Empty { get; } = new();

    /// <summary>What registers are for, by their own names, as phrases. It is said in place of what the convention shows.</summary>
    public Dictionary<string, string> Registers { get; init; } = [];

    /// <summary>What the system calls do, by the number that a program puts in the register that chooses among them.</summary>
    public Dictionary<ulong, string> SystemCalls { get; init; } = [];

    /// <summary>What services do, by their names, where those do not say.</summary>
    public Dictionary<string, string> Services { get; init; } = [];

    /// <summary>The words that are followed by a name that they make stand for some text, such as m4's <c>define</c>.</summary>
    public string[] TextDefiners { get; init; } = [];
}
