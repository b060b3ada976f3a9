namespace AsmDsl.Describing.Styles;

/// <summary>Which values make data when they stand where an instruction would.</summary>
internal enum BareValues
{
    None,

    /// <summary>Those that do not start with an unknown name, so that a misspelt instruction is still reported as one.</summary>
    Numbers,
    All,
}
