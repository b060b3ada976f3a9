using AsmDsl.Assembling;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Starts the data on a page of its own.</summary>
internal sealed class PagedLayout(int page) : SparcLibrary
{
    protected override long NextAddress(Section section, Section? previous, long next)
    {
        var startsData = previous?.Kind < SectionKind.Data && section.Kind >= SectionKind.Data;
        var alignment = section.Kind == SectionKind.Code ? 4 : 8;
        return Bits.AlignUp(next, startsData ? page : alignment);
    }
}
