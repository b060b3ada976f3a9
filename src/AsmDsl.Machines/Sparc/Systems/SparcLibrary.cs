using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// SPARC's part of the C library: how it calls a built-in, and the routines that are ordinary code and so run on any SPARC.
/// </summary>
internal class SparcLibrary : CLibrary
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

    // The arguments are the key, the array, its length, an element's size and the comparison. %i1 and %i2 close in on the key.
    private const string Search = """
                save %sp, -96, %sp
        1:      tst %i2; be 3f; srl %i2, 1, %l0; umul %l0, %i3, %l1; add %i1, %l1, %l1
                mov %i0, %o0; call %i4; mov %l1, %o1; tst %o0; be 2f; nop; bl,a 1b; mov %l0, %i2
                add %l1, %i3, %i1; sub %i2, %l0, %i2; b 1b; dec %i2
        2:      ret; restore %l1, 0, %o0
        3:      ret; restore %g0, 0, %o0
        """;

    // The same arguments, but with the address of the length, and the array need not be in order.
    private const string Find = """
                save %sp, -96, %sp; ld [%i2], %i2
        1:      deccc %i2; bcs 2f; mov %i0, %o0; call %i4; mov %i1, %o1; tst %o0; bne,a 1b; add %i1, %i3, %i1
                ret; restore %i1, 0, %o0
        2:      ret; restore %g0, 0, %o0
        """;

    protected override string StartRoutine(CStartUp startUp, string main)
    {
        const string PassArguments = "mov %i0, %o0; mov %i1, %o1; mov %i2, %o2";
        var destructors = startUp.Destructors.Select(list => ForEach(list, "call 9f; mov %g1, %o0"));
        var constructors = startUp.Constructors.Select(list => ForEach(list, $"{PassArguments}; call %g1; nop"));
        return $"""
            save %sp, -96, %sp; {string.Concat(destructors.Concat(constructors))}
            {PassArguments}; call {main}; nop; {ExitRoutine()}
            9: {BuiltinRoutine("atexit")}
            """;

        // As in the C runtime, 0 and -1 mark the ends of a list and are not called.
        static string ForEach(CStartUp.RoutineList list, string use) => FormattableString.Invariant($"""
            set {list.First}, %l0; set {list.Count}, %l1
            1: ld [%l0], %g1; add %g1, 1, %o0; cmp %o0, 1; bleu 2f; nop; {use}
            2: deccc %l1; bne 1b; add %l0, {list.Step}, %l0;
            """);
    }

    protected override string ExitRoutine() => $"""
            save %sp, -96, %sp
        1:  call 3f; nop; orcc %o0, 0, %g1; be 2f; mov %i0, %o0; call %g1; nop; b 1b; nop
        2:  {BuiltinRoutine("_exit")}
        3:  {BuiltinRoutine("__next_exit_handler")}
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
        "bsearch" => Search,
        "lfind" => Find,
        _ => null,
    };
}
