namespace AsmDsl.Machines.Fickell;

/// <summary>What an RDV or WDV asks for.</summary>
internal sealed record FickellTransfer(bool IsDisk, bool IsInteger, int Length, ulong Address)
{
    public const int CharactersPerWord = 4;

    public int Words => IsInteger ? 1 : (Length + CharactersPerWord - 1) / CharactersPerWord;
}
