using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Parsing;

namespace AsmDsl.Tests.Assembling;

/// <summary>An included file is never read ahead, so a long text must give the same whether it is included or not.</summary>
public sealed class ReadAheadTests
{
    private const string Gnu = ".include \"long.s\"\n";

    [Theory]
    [InlineData("sparc", Gnu, "1: ld [%o0 + 4], %o1\n set 70000, %o2; ba 1b ! back\n add %o0, /* one */ 1, %o0\n", "")]
    [InlineData("sparc", Gnu, " inc %o0\r\n/*\r\n dec %o0\r\n*/\r\n.if 0\r\n clr %o0\r\n.endif\r\n", " mov 5000, %o0\r\n add %o0 1\r\n")]
    [InlineData("sparc", Gnu, " inc %o0\n mov 1, %o1\n", ".macro inc r\n add \\r, 2, \\r\n.endm\n")]
    [InlineData("arm", Gnu, " addeq r0, r1, r2, lsl #2\n add r0, r0, step\n", "step .req r5\n")]
    [InlineData("powerpc", Gnu, " lwz 3, 8(1)\n addi 3, 3, 1 # next\n", " addi 3, 3, 70000\n")]
    [InlineData("m68000", " include \"long.s\"\n", " move.w 4(a0),d1 the next\n add.l #1,d0\n", "size equ 4\n moveq #size,d9\n")]
    public void ALongFileGivesWhatItGivesWhenIncluded(string id, string include, string repeated, string halfway)
    {
        var half = string.Concat(Enumerable.Repeat(repeated, ReadAhead.ShortestText / repeated.Length));
        var file = AssemblySource.FromText("long.s", half + halfway + half);

        var direct = Assemble(id, file, file);
        var included = Assemble(id, AssemblySource.FromText("main.s", include), file);

        Assert.NotEmpty(direct.Bytes);
        Assert.Equal(included.Bytes, direct.Bytes);
        Assert.Equal(included.Diagnostics, direct.Diagnostics);
        Assert.Equal(included.Comments, direct.Comments);
    }

    private static (byte[] Bytes, string[] Diagnostics, int Comments) Assemble(string id, AssemblySource main, AssemblySource included)
    {
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var program = Assembler.Link(MachineCatalogue.Find(id)!, [main], [included], new LinkOptions(), diagnostics);
        var module = program.Modules[0];
        byte[] bytes = [.. module.Sections.SelectMany(section => section.Cells.Bytes)];
        return (bytes, [.. diagnostics.Each().Select(found => found.ToString())], module.Comments.Count);
    }
}
