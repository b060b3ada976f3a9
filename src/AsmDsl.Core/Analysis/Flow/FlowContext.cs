namespace AsmDsl.Analysis;

/// <summary>What every check works with.</summary>
internal sealed record FlowContext(ProgramCode Code, Locations Locations, Findings Findings)
{
    /// <summary>The routines found so far, by their entries.</summary>
    public Dictionary<CodeNode, Routine> Routines { get; } = [];

    /// <summary>The routine that each call was last found to go to.</summary>
    public Dictionary<CodeNode, Routine> Callees { get; } = [];

    /// <summary>Whether the program stores into its own instructions, so that nothing found about them can be trusted.</summary>
    public bool ModifiesCode { get; set; }

    /// <summary>Whether a machine's own check has found that this program is of a kind that need not halt, such as a game.</summary>
    public bool MayRunForever { get; set; }
}
