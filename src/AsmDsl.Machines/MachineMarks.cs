namespace AsmDsl.Machines;

/// <summary>Words that point to one id of a family: the names of its own tools, and what only those tools write or take.</summary>
internal static class MachineMarks
{
    private static readonly string[] Spim = ["SPIM", "spim", "QtSpim", "QTSpim", "qtspim", "PCSpim", "xspim"];
    private static readonly string[] Mars = ["MARS", ".eqv", ".end_macro", "Bitmap Display", "Bitmap display", "bitmap display"];

    public static string[] Of(string id) => id switch
    {
        "sparc-isem" => ["ISEM", "isem", "tkisem", "gx.h"],
        "sparc-sunos" => ["SunOS", "macro_defs.m"],
        "sicxe-sictools" => ["SicTools", "sictools"],
        "mips" or "mips-delayed" => Spim,
        "mips-mars" or "mips-mars-delayed" => Mars,
        "m68000-easy68k" => ["EASy68K", "Easy68K", "Easy68k", "EASY68K", "easy68k", "*~Font name~", "SIMHALT", "last line of source"],
        "arm" => ["Raspberry", "raspberry", "Raspbian"],
        "arm-armsim" => ["ARMSim", "ARMsim", "ArmSim", "ARMSIM", "armsim", "SWI_Exit"],
        "arm-keil" => ["Keil", "KEIL", "keil", "VisUAL", "armasm"],
        "powerpc" => ["PowerPC", "powerpc", "PPC", "ppc"],
        "pdp11" => ["PDP-11", "PDP11", "pdp-11", "pdp11", "MACRO-11"],
        "paul-calculator" => ["HP-15C", "HP15C"],
        "paul-stack" => ["stack machine"],
        "paul-accumulator" => ["accumulator machine"],
        "paul-load-store" => ["load/store machine"],
        _ => [],
    };

    /// <summary>Whether object files mean an id even though a later id reads them too. They did when it was released.</summary>
    public static bool OwnsItsObjectFiles(string id) => id == "m68000";

    /// <summary>Words of which every program for an id has one. ISEM does nothing for a program but through traps.</summary>
    public static string[] UsualIn(string id) => id == "sparc-isem" ? ["ta", "TA", "t"] : [];
}
