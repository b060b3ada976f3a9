namespace AsmDsl.Machines.Sic;

/// <summary>Which of the family a machine is.</summary>
internal enum SicModel
{
    Standard,
    Xe,

    /// <summary>The XE as SicTools assembles and simulates it.</summary>
    SicTools,
}
