namespace AsmDsl.Simulation;

/// <summary>Gives values to the registers and cells that a program has no right to expect a value in.</summary>
internal interface IScrambler
{
    void FillRegisters(Span<ulong> slots);

    /// <summary>Fills in a page of data memory that has just been copied from the image.</summary>
    void FillPage(ulong start, byte[] page);
}
