using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary><c>name</c>, <c>name[i]</c>, <c>&amp;name</c> or <c>&amp;name[i]</c>, as it was written.</summary>
internal sealed class Hram0Element(string name, long index, bool isAddress, SourceSpan span) : Expr
{
    public string Name { get; } = name;

    public long Index { get; } = index;

    public bool IsAddress { get; } = isAddress;

    public SourceSpan Span { get; } = span;
}
