namespace AsmDsl.Machines.PowerPc;

/// <summary>The mnemonics that are PowerPC's, but not this machine's.</summary>
internal static class OtherInstructions
{
    private const string Wide = " ld ldu ldx ldux ldarx lwa lwax lwaux std stdu stdx stdux stdcx sld srd srad sradi sldi srdi cmpd cmpdi"
        + " cmpld cmpldi mulld mulldo mulhd mulhdu divd divdo divdu divduo extsw cntlzd rldic rldicl rldicr rldimi rldcl rldcr rotld rotldi"
        + " rotrdi clrldi clrrdi extldi extrdi insrdi td tdi fcfid fctid fctidz rfid mtmsrd ";

    private const string Strings = " lswi lswx stswi stswx ";
    private const string Vectors = " lvx lvxl lvebx lvehx lvewx lvsl lvsr stvx stvxl stvebx stvehx stvewx mfvscr mtvscr mfvrsave mtvrsave ";

    private static readonly string[] VectorStems =
    [
        "vadd", "vsub", "vmul", "vmadd", "vnmsub", "vmsum", "vsum", "vavg", "vmax", "vmin", "vand", "vor", "vxor", "vnor", "vcmp", "vperm",
        "vsel", "vspl", "vmrg", "vpk", "vupk", "vsl", "vsr", "vrl",
    ];

    /// <summary>Says what kind of instruction a word is, or gives null if it is none of these.</summary>
    public static string? Describe(string mnemonic)
    {
        var stem = mnemonic.TrimEnd('.').ToLowerInvariant();
        if (Wide.Contains($" {stem} "))
        {
            return "it is a 64-bit instruction, which is outside this 32-bit machine";
        }

        if (Strings.Contains($" {stem} "))
        {
            return "it is a string instruction, which is outside this machine; use a loop, or lmw and stmw";
        }

        var isVector = Vectors.Contains($" {stem} ")
            || Array.Exists(VectorStems, start => stem.StartsWith(start, StringComparison.Ordinal));
        return isVector ? "it is an AltiVec instruction, which is outside this machine" : null;
    }
}
