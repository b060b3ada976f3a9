namespace AsmDsl.Execution;

/// <summary>A number that users may choose for a run of one kind of machine.</summary>
internal sealed record MachineSetting(string Name, long Default, long Minimum, long Maximum, string Summary);
