namespace AsmDsl.Tests.M68000;

/// <summary>Every mnemonic of the 68000 with every kind of operand in each place, legal or not. HERE is the statement's own label.</summary>
internal static class OperandCombinations
{
    private const string Conditions = "HI LS CC CS NE EQ VC VS PL MI GE LT GT LE HS LO";

    private static readonly string[] First =
        ["D3", "A5", "(A2)", "(A6)+", "-(A1)", "-300(A4)", "-7(A3,D6.W)", "$1234.W", "$ABCDE0.L", "HERE+40(PC)", "HERE-20(PC,A6.L)", "#5", "#-100", "SR",
            "CCR", "USP"];

    private static readonly string[] Second =
        ["D6", "A2", "(A5)", "(A1)+", "-(A6)", "4660(A3)", "99(A4,A1.L)", "$7FFE.W", "$123456.L", "HERE-90(PC)", "HERE+30(PC,D1.W)", "#-12", "SR", "CCR", "USP"];

    public static IEnumerable<(string Mnemonic, string[] Operands)> All =>
    [
        .. With([string.Empty], "NOP RTS RTE RTR RESET TRAPV ILLEGAL"),
        .. With(First, $"{Sized("CLR NEG NEGX NOT TST")} EXT EXT.W EXT.L NBCD TAS SWAP PEA JMP JSR UNLK TRAP STOP ST SF {Prefixed("S")}"),
        .. With(Pairs(First, Second), $"{Sized("MOVE ADD SUB AND OR EOR CMP ADDI SUBI ANDI ORI EORI CMPI ADDQ SUBQ ADDX SUBX CMPM")} {Sized("MOVEA ADDA SUBA CMPA MOVEP", "W L")}"),
        .. With(Pairs(First, Second), "MOVEQ LEA EXG LINK ABCD SBCD MULU MULS DIVU DIVS CHK BTST BCHG BCLR BSET"),
        .. With([.. First, .. Pairs(First, ["D6", "A2", "(A5)"])], Sized("ASL ASR LSL LSR ROL ROR ROXL ROXR")),
        .. With([.. Pairs(["D0-D2/D5/A1-A3/A7"], Second), .. Pairs(First, ["D1/D6-D7/A0/A4-A6"])], Sized("MOVEM", "W L")),
        .. With(["HERE-126", "HERE+128", "HERE"], string.Join(' ', $"BRA BSR {Prefixed("B")}".Split(' ').Select(name => $"{name}.S {name}.W"))),
        .. With(Pairs(["D3", "A5"], ["HERE-3000", "HERE+2"]), $"DBT DBF DBRA {Prefixed("DB")}"),
    ];

    private static IEnumerable<(string, string[])> With(string[] operands, string mnemonics) => mnemonics.Split(' ').Select(mnemonic => (mnemonic, operands));

    private static string[] Pairs(string[] first, string[] second) => [.. first.SelectMany(a => second.Select(b => $"{a},{b}"))];

    private static string Prefixed(string prefix) => prefix + Conditions.Replace(" ", " " + prefix, StringComparison.Ordinal);

    private static string Sized(string names, string sizes = "B W L") =>
        string.Join(' ', names.Split(' ').SelectMany(name => sizes.Split(' ').Select(size => $"{name}.{size}").Prepend(name)));
}
