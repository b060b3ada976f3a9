using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>A check that waits until the sections are placed and the fixups before it are applied.</summary>
internal sealed class LinkCheck(Section section, SourceSpan span, Func<Problem?> check) : Fixup(section, 0, span)
{
    public override IEnumerable<(Operand Operand, Argument Argument)> Fields => [];

    public override bool Apply(Encoder encoder)
    {
        if (check() is { } problem)
        {
            encoder.Diagnostics.Report(problem, Span);
        }

        return true;
    }
}
