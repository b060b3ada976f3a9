using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.M68000;

/// <summary>Programs of tasks, in which | stands for a line break. <c>task 84,1,2,3,4</c> loads D1 onwards and then traps.</summary>
internal static class EasyProgram
{
    public const string Id = "m68000-easy68k";

    private const string Start = """
        task    macro
                ifarg 2
                move.l #\2,d1
                endc
                ifarg 3
                move.l #\3,d2
                endc
                ifarg 4
                move.l #\4,d3
                endc
                ifarg 5
                move.l #\5,d4
                endc
                moveq #\1,d0
                trap #15
                endm
        show    macro
                move.l \1,d1
                moveq #16,d2
                task 15
                task 6,32
                endm
                org $1000
        start   lea text,a1

        """;

    public static string Of(string source) => (Start + source + "| simhalt|text dc.b 'Hi',0| ds.b 99| end start").Replace('|', '\n');

    public static Simulator Load(string source, string machine = Id, RunOptions? options = null) => Running.Load(machine, Of(source), options);

    public static Simulator Run(string source, string input = "")
    {
        var machine = Load(source);
        machine.Run(input);
        return machine;
    }

    /// <summary>What it prints, in both tiers.</summary>
    public static string Output(string source, string input = "", string machine = Id) => Running.Run(machine, Of(source), input).Output.TrimEnd();
}
