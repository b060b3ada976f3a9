using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>The part of the library that is ordinary code, and so runs on any SPARC.</summary>
internal static class SparcRoutines
{
    // Shell's sort with gaps that shrink to a third. %l0 is the gap in elements and %l1 in bytes; %l2 walks up to the end in %i1, and %l3 back from it.
    private const string Sort = """
                save %sp, -96, %sp; mov %i1, %l0; umul %i1, %i2, %i1; add %i0, %i1, %i1
        1:      umul %g0, 0, %g0; udiv %l0, 3, %l0; inc %l0; umul %l0, %i2, %l1; add %i0, %l1, %l2
        2:      cmp %l2, %i1; bgeu 5f; mov %l2, %l3; add %l2, %i2, %l2
        3:      sub %l3, %i0, %o0; cmp %o0, %l1; blu 2b; sub %l3, %l1, %o0
                call %i3; mov %l3, %o1; cmp %o0, 0; ble 2b; mov %i2, %o2
                sub %l3, %l1, %o3
        4:      deccc %o2; ldub [%o3 + %o2], %o0; ldub [%l3 + %o2], %o1; stb %o1, [%o3 + %o2]; bne 4b; stb %o0, [%l3 + %o2]
                b 3b; mov %o3, %l3
        5:      cmp %l0, 1; bgu 1b; nop; ret; restore
        """;

    /// <summary>The source of a routine, or null if there is none of that name.</summary>
    public static string? Find(string name) => name switch
    {
        // A multiplication by one or by zero sets %y with none of the wait that wr needs. The one signed quotient that overflows wraps.
        ".mul" => "smul %o0, %o1, %o0; retl; rd %y, %o1",
        ".umul" => "umul %o0, %o1, %o0; retl; rd %y, %o1",
        ".div" => "smul %o0, 1, %g0; sdivcc %o0, %o1, %o0; bvs,a 1f; not %o0; 1: retl; nop",
        ".udiv" => "umul %g0, 0, %g0; udiv %o0, %o1, %o0; retl; nop",
        ".rem" => "smul %o0, 1, %g0; sdivcc %o0, %o1, %o5; bvs,a 1f; not %o5; 1: smul %o5, %o1, %o5; retl; sub %o0, %o5, %o0",
        ".urem" => "umul %g0, 0, %g0; udiv %o0, %o1, %o5; umul %o5, %o1, %o5; retl; sub %o0, %o5, %o0",
        "qsort" => Sort,
        "__ctype_b_loc" => CharacterTable(".half", c => CStrings.Classes.Select((kind, bit) => c is >= 0 and < 128 && kind.Holds((char)c) ? 1 << bit : 0).Sum()),
        "__ctype_tolower_loc" => CharacterTable(".word", CStrings.Lower),
        "__ctype_toupper_loc" => CharacterTable(".word", CStrings.Upper),
        _ => null,
    };

    /// <summary>What glibc's ctype.h macros call: it gives the address of a pointer into a table that runs from -128 to 255.</summary>
    private static string CharacterTable(string directive, Func<int, int> entry)
    {
        return $"sethi %hi(1f), %o0; retl; or %o0, %lo(1f), %o0; .data; 1: .word 2f; {Entries(-128, 128)}; 2: {Entries(0, 256)}";

        string Entries(int first, int count) => $"{directive} {string.Join(",", Enumerable.Range(first, count).Select(c => Numerals.Decimal(entry(c))))}";
    }
}
