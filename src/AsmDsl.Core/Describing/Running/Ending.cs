namespace AsmDsl.Describing.Running;

/// <summary>How the programs of a described machine usually end.</summary>
internal enum Ending
{
    /// <summary>At an instruction that halts.</summary>
    Halt,

    /// <summary>Also on arriving just after the last instruction.</summary>
    AfterLastInstruction,

    /// <summary>Also on arriving just after the last cell of the code's memory that the program fills.</summary>
    AfterLastCell,

    /// <summary>They need not, and analysis does not ask them to.</summary>
    Never,
}
