namespace AsmDsl.Machines.M68000;

/// <summary>One of the three sizes of operand.</summary>
/// <param name="Code">The two bits that stand for it in most instructions.</param>
/// <param name="Suffix">What follows a mnemonic to ask for it.</param>
/// <param name="Noun">What summaries call it.</param>
internal sealed record Size(int Code, string Suffix, string Noun)
{
    public static readonly Size Byte = new(0, ".B", "byte");
    public static readonly Size Word = new(1, ".W", "word");
    public static readonly Size Long = new(2, ".L", "long word");
    public static readonly Size[] All = [Byte, Word, Long];
    public static readonly Size[] WordAndLong = [Word, Long];

    public int Bytes => 1 << Code;

    public int Width => 8 << Code;

    public bool IsLong => Code == 2;
}
