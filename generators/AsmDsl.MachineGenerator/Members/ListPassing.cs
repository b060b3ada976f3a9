namespace AsmDsl.MachineGenerator;

/// <summary>How an overload takes a list of operands.</summary>
internal enum ListPassing
{
    /// <summary>As one collection of operands, if it takes a list at all.</summary>
    Whole,

    /// <summary>In optional parameters, one for each item.</summary>
    Loose,

    /// <summary>As a collection of any integer type.</summary>
    Integers,

    /// <summary>As a collection of any numeric type.</summary>
    Reals,
}
