namespace AsmDsl.Describing.Styles;

/// <summary>The styles that a description can start from, each written as the lines of a <c>source</c> section.</summary>
internal static class NamedStyles
{
    /// <summary>The style of a description that names none.</summary>
    public const string Default = "plain";

    private const string Plain = """
        comments ";", "//", "#"
        prefixes "0x" 16, "0b" 2, "0o" 8
        here "."
        directive ".org": origin
        directive ".text": section code
        directive ".data": section data
        directive ".word", ".fill": data word
        directive ".byte": data 8 bits
        directive ".cell": data
        directive ".ascii": string
        directive ".asciz", ".string": string, terminated
        directive ".space": reserve
        directive ".align": align
        directive ".equ", "=": equate
        directive ".global": export
        directive ".include": include
        directive ".end": end
        """;

    private const string Gnu = """
        comments "//", "#", block
        separator ";"
        locals numeric
        letters ".$"
        prefixes "0x" 16, "0b" 2, "0" 8
        characters open
        here "."
        operators gnu
        macros gnu
        directive ".org", ".=": origin
        directive ".text": section code
        directive ".data": section data
        directive ".bss": section zeros
        directive ".word": data word
        directive ".byte": data 8 bits
        directive ".short", ".half", ".hword": data 16 bits
        directive ".long", ".int": data 32 bits
        directive ".quad": data 64 bits
        directive ".float", ".single": float 32 bits
        directive ".double": float 64 bits
        directive ".ascii": string
        directive ".asciz", ".string": string, terminated
        directive ".space", ".skip", ".zero": reserve
        directive ".balign", ".align": align
        directive ".p2align": align, power
        directive ".ltorg": literals
        directive ".equ", ".set", "=": equate, variable
        directive ".global", ".globl": export
        directive ".include": include
        directive ".end": end
        directive ".extern", ".file", ".ident", ".size", ".type": ignore
        """;

    private const string Macro11 = """
        locals dollar
        case ignored
        letters ".$"
        radix 8
        prefixes "^D" 10, "^O" 8, "^B" 2, "^X" 16
        suffixes "." 10
        characters open, pairs
        strings delimited
        here "."
        operators left to right
        unary "^C" complement
        brackets "<>", "()"
        bare numbers
        origin 0
        directive ".=": origin
        directive ".word": data 16 bits
        directive ".byte": data 8 bits
        directive ".ascii": string
        directive ".asciz": string, terminated
        directive ".blkw": reserve 16 bits
        directive ".blkb": reserve 8 bits
        directive ".even": align 2
        directive "=", "==": equate, variable
        directive ".globl": export
        directive ".radix": radix
        directive ".include": include
        directive ".end": end
        directive ".asect", ".title", ".sbttl", ".ident", ".page", ".list", ".nlist": ignore
        """;

    private const string M4 = """
        comments "#", "!", m4
        separator blank
        operands call
        registers numbers
        prefixes "0x" 16
        brackets "eval()", "()", "`'"
        bare numbers
        directive "word": data word, named
        directive "define": equate, variable
        directive "label": label
        directive "end": entry
        directive "include": include
        directive "dnl": ignore
        """;

    private const string Lc3 = """
        labels bare
        case ignored
        operands blanks
        prefixes "x" 16, "0x" 16, "#" 10
        directive ".ORIG": segment
        directive ".FILL": data
        directive ".STRINGZ": string, terminated
        directive ".BLKW": reserve
        directive ".END": end
        """;

    private const string Marie = """
        comments "/"
        labels comma
        radix 16
        directive "ORG": origin
        directive "HEX": data, radix 16
        directive "DEC": data, radix 10
        directive "OCT": data, radix 8
        directive "END": end
        """;

    private const string Pal8 = """
        comments "/"
        separator ";"
        labels comma
        case ignored
        radix 8
        here "."
        operators left to right
        brackets none
        bare values
        origin 0o200
        directive "*": origin
        directive "ZBLOCK": reserve
        directive "PAGE": align 128
        directive "=": equate, variable
        directive "DECIMAL": radix 10
        directive "OCTAL": radix 8
        directive "$": end
        """;

    private const string Mos6502 = """
        labels bare
        locals "@"
        prefixes "$" 16, "%" 2
        characters open
        strings plain
        here "*"
        unary "<" 7:0, ">" 15:8
        brackets "[]", "()"
        directive ".org", "org", "*=": origin
        directive ".byte", ".db", "dcb": data 8 bits
        directive ".word", ".dw": data 16 bits
        directive ".text", ".ascii": string
        directive ".asciiz": string, terminated
        directive ".res", ".ds": reserve
        directive ".align": align
        directive "equ", ".equ", "=": equate
        directive ".include": include
        directive ".end": end
        """;

    public static string[] Names { get; } = [Default, "gnu", "macro-11", "m4", "lc-3", "marie", "pal-8", "6502", "none"];

    /// <summary>The lines of a style, or null if there is none of that name.</summary>
    public static string? Find(string name) => name switch
    {
        Default => Plain,
        "gnu" => Gnu,
        "macro-11" => Macro11,
        "m4" => M4,
        "lc-3" => Lc3,
        "marie" => Marie,
        "pal-8" => Pal8,
        "6502" => Mos6502,
        "none" => string.Empty,
        _ => null,
    };
}
