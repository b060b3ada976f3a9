using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// Where programs go, and PowerPC's part of the C library: how it calls a built-in, and the routines that are ordinary code.
/// </summary>
internal sealed class PowerPcLibrary : CLibrary
{
    public const long TextAddress = 0x10000000;
    public const int Page = 0x10000;

    public static readonly string[] Entries = ["_start", "main"];

    // Each routine that calls back keeps its state in r24 to r31, and its first five arguments in the highest of those.
    private const string Enter = "stwu 1,-48(1); mflr 0; stw 0,52(1); stmw 24,16(1); mr 31,3; mr 30,4; mr 29,5; mr 28,6; mr 27,7";
    private const string Leave = "lmw 24,16(1); lwz 0,52(1); mtlr 0; addi 1,1,48; blr";

    // Shell's sort, with gaps that shrink to a third. The arguments are the array, its length, an element's size and the comparison.
    // r27 is the gap in elements and r26 in bytes; r25 walks up to the end in r30, and r24 back from it. Loop 4 swaps two elements.
    private const string Sort = $"""
                {Enter}; mr 27,30; mullw 30,30,29; add 30,31,30
        1:      li 0,3; divwu 27,27,0; addi 27,27,1; mullw 26,27,29; add 25,31,26
        2:      cmplw 25,30; bge 5f; mr 24,25; add 25,25,29
        3:      sub 0,24,31; cmplw 0,26; blt 2b
                sub 3,24,26; mr 4,24; mtctr 28; bctrl; cmpwi 3,0; ble 2b
                sub 3,24,26; mr 4,29
        4:      addic. 4,4,-1; lbzx 5,3,4; lbzx 6,24,4; stbx 6,3,4; stbx 5,24,4; bne 4b
                mr 24,3; b 3b
        5:      cmplwi 27,1; bgt 1b; {Leave}
        """;

    // The arguments are the key, the array, its length, an element's size and the comparison. r30 and r29 close in on the key.
    private const string Search = $"""
                {Enter}
        1:      li 25,0; cmpwi 29,0; beq 3f; srwi 26,29,1; mullw 25,26,28; add 25,30,25
                mr 3,31; mr 4,25; mtctr 27; bctrl; cmpwi 3,0; beq 3f; blt 2f
                add 30,25,28; sub 26,29,26; subi 26,26,1
        2:      mr 29,26; b 1b
        3:      mr 3,25; {Leave}
        """;

    // The same arguments, but with the address of the length, and the array need not be in order.
    private const string Find = $"""
                {Enter}; lwz 29,0(29)
        1:      cmpwi 29,0; beq 2f; mr 3,31; mr 4,30; mtctr 27; bctrl; cmpwi 3,0; beq 3f; subi 29,29,1; add 30,30,28; b 1b
        2:      li 30,0
        3:      mr 3,30; {Leave}
        """;

    public PowerPcLibrary()
    {
        DefaultAddress = TextAddress;
        DataPage = Page;
        EntryNames = Entries;
    }

    public override void Place(IReadOnlyList<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        var isBoard = BoardProgram.Is(modules);
        base.Place(modules, isBoard ? options with { LoadAddress = options.LoadAddress ?? 0 } : options, diagnostics);
        if (isBoard)
        {
            BoardProgram.SetEntry(modules);
        }
    }

    public override bool MayNameEntry(Image image) => !BoardProgram.Is(image);

    protected override string StartRoutine(CStartUp startUp, string main)
    {
        const string PassArguments = "mr 3,31; mr 4,30; mr 5,29";
        var destructors = startUp.Destructors.Select(list => ForEach(list, "bl 9f"));
        var constructors = startUp.Constructors.Select(list => ForEach(list, $"mtctr 3; {PassArguments}; bctrl"));
        return $"""
            stwu 1,-16(1); mr 31,3; mr 30,4; mr 29,5; {string.Concat(destructors.Concat(constructors))}
            {PassArguments}; bl {main}; {ExitRoutine()}
            9: {BuiltinRoutine("atexit")}
            """;

        // As in the C runtime, 0 and -1 mark the ends of a list and are not called.
        static string ForEach(CStartUp.RoutineList list, string use) => FormattableString.Invariant($"""
            lis 26,{list.First}@h; ori 26,26,{list.First}@l; lis 25,{list.Count}@h; ori 25,25,{list.Count}@l
            1: lwz 3,0(26); addi 0,3,1; cmplwi 0,1; ble 2f; {use}
            2: addi 26,26,{list.Step}; addic. 25,25,-1; bne 1b;
            """);
    }

    protected override string ExitRoutine() => $"""
            stwu 1,-16(1); mr 31,3
        1:  bl 3f; mtctr 3; cmpwi 3,0; mr 3,31; beq 2f; bctrl; b 1b
        2:  {BuiltinRoutine("_exit")}
        3:  {BuiltinRoutine("__next_exit_handler")}
        """;

    protected override string BuiltinRoutine(int number) => $".builtin {Numerals.Decimal(number)}; blr";

    protected override string AddressRoutine(string label) => $"lis 3,{label}@ha; addi 3,3,{label}@l; blr";

    protected override string? FindRoutine(string name) => name switch
    {
        "qsort" => Sort,
        "bsearch" => Search,
        "lfind" => Find,
        _ => SaveOrRestore(name.Split('_')),
    };

    /// <summary>
    /// What <c>gcc -Os</c> calls, such as <c>_restgpr_29_x</c>: it moves the registers from one to 31 below the address in r11, and with an
    /// x it also closes the frame and returns for its caller.
    /// </summary>
    private static string? SaveOrRestore(string[] words)
    {
        var isNamed = words is ["", _, _] or ["", "restgpr" or "restfpr", _, "x"];
        var first = isNamed ? Enumerable.Range(14, 18).FirstOrDefault(number => Numerals.Decimal(number) == words[2]) : 0;
        var (move, bytes) = (first == 0 ? null : words[1]) switch
        {
            "savegpr" => ("stw", 4),
            "restgpr" => ("lwz", 4),
            "savefpr" => ("stfd", 8),
            "restfpr" => ("lfd", 8),
            _ => (null, 0),
        };
        var moves = Enumerable.Range(first, 32 - first).Select(i => FormattableString.Invariant($"{move} {i},{bytes * (i - 32)}(11); "));
        return move is null ? null : string.Concat(moves) + (words.Length == 4 ? "lwz 0,4(11); mtlr 0; mr 1,11; blr" : "blr");
    }
}
