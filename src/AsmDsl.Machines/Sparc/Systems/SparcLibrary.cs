using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// SPARC's part of the C library: how it calls a built-in, and the routines that are ordinary code and so run on any SPARC.
/// </summary>
internal abstract class SparcLibrary : CLibrary
{
    // Shell's sort, with gaps that shrink to a third. The arguments are the array, its length, an element's size and the comparison.
    // %l0 is the gap in elements and %l1 in bytes; %l2 walks up to the end in %i1, and %l3 back from it. Loop 4 swaps two elements.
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

    protected override string BuiltinRoutine(int number) => $".builtin {Numerals.Decimal(number)}; retl; nop";

    protected override string AddressRoutine(string label) => $"sethi %hi({label}), %o0; retl; or %o0, %lo({label}), %o0";

    protected override string? FindRoutine(string name) => name switch
    {
        // A multiplication by one or by zero sets %y with none of the wait that wr needs. The one signed quotient that overflows wraps.
        ".mul" => "smul %o0, %o1, %o0; retl; rd %y, %o1",
        ".umul" => "umul %o0, %o1, %o0; retl; rd %y, %o1",
        ".div" => "smul %o0, 1, %g0; sdivcc %o0, %o1, %o0; bvs,a 1f; not %o0; 1: retl; nop",
        ".udiv" => "umul %g0, 0, %g0; udiv %o0, %o1, %o0; retl; nop",
        ".rem" => "smul %o0, 1, %g0; sdivcc %o0, %o1, %o5; bvs,a 1f; not %o5; 1: smul %o5, %o1, %o5; retl; sub %o0, %o5, %o0",
        ".urem" => "umul %g0, 0, %g0; udiv %o0, %o1, %o5; umul %o5, %o1, %o5; retl; sub %o0, %o5, %o0",
        "qsort" => Sort,
        _ => null,
    };
}
