namespace AsmDsl.Execution;

/// <summary>A number that users may choose for one kind of machine.</summary>
internal sealed record MachineSetting(string Name, long Default, long Minimum, long Maximum, string Summary)
{
    /// <summary>
    /// Whether it changes the machine's description, and so is fixed once a program is assembled. Read such a setting from
    /// <see cref="Machine.Chosen"/>, and any other from <see cref="IHost.Setting"/>, since one run may change it.
    /// </summary>
    public bool IsFixed { get; init; }

    /// <summary>A fixed setting that is off unless the user turns it on.</summary>
    public static MachineSetting Switch(string name, string summary) => new(name, 0, 0, 1, summary) { IsFixed = true };
}
