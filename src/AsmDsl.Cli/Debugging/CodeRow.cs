namespace AsmDsl.Cli.Debugging;

/// <summary>A line of source or of disassembly, after its line number or address.</summary>
internal sealed record CodeRow(string Place, string Text, bool IsCurrent, bool HasBreakpoint)
{
    public override string ToString() => $"{(HasBreakpoint ? '*' : ' ')}{(IsCurrent ? "=>" : "  ")} {Place}  {Text}".TrimEnd();
}
