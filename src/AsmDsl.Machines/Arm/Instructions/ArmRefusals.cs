using System.Text.RegularExpressions;

namespace AsmDsl.Machines.Arm;

/// <summary>Says what a mnemonic is when it belongs to a part of ARM that is not supported.</summary>
internal static class ArmRefusals
{
    private const string Condition = "(eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al)?";

    private const string FloatStems = "vadd|vsub|vn?mul|vdiv|vn?ml[as]|vfn?m[as]|vabs|vneg|vsqrt|vcmpe?";

    private const string NeonStems =
        "v(ld|st)[1-4]|v(and|orr|orn|eor|bic|bsl|bit|bif|mvn|dup|ext|zip|uzp|trn|swp|tb[lx]|cnt|clz|cls|tst|ab[ad]l?|rev(16|32|64))"
        + "|v(c(eq|ge|gt|le|lt)|ac(ge|gt)|p?max|p?min|pad[ad]l?|r?hadd|hsub|rec?p[es]|rsqrt[es]|r?sh[lr][ln]?|r?sra|s[lr]i|q[a-z]+)"
        + "|v(add|sub|mul|ml[as]|mov)(l|w|n|hn)";

    private static readonly (string Pattern, string Advice)[] Families =
    [
        ($"({FloatStems}){Condition}", "say which precision it has, with .f32 or .f64 after it"),
        ($"vcvtr?{Condition}", "give the type of the result and then that of the source, as in vcvt.f64.s32"),
        ($@"({NeonStems}){Condition}(\..+)?|({FloatStems}|vmov){Condition}\.([isup]?(8|16|32|64))",
            "it belongs to NEON, which is not supported; scalar VFP is"),
        ($@"(cbn?z|tb[bh]|orns?|addw|subw){Condition}|\w+\.[nw]", "it belongs to Thumb, which is not supported"),
        ($"(qd?(add|sub)|(s|u|q|uq|sh|uh)((add|sub)(8|16)|asx|sax)|sel|usada?8|[su]sat16|[su]xta?b16|pkh(bt|tb)"
            + $"|sm(ulw|law)[bt]|sm(ua|us|la|ls)l?dx?|smm(ul|la|ls)r?){Condition}",
            "it belongs to the DSP and packed arithmetic, which are not supported"),
        ($"(cps(i[de])?|rfe|srs|setend|smc|hvc|eret|cdp|(ldc|stc)l?|mcrr|mrrc|bxj){Condition}",
            "it is for privileged code or a coprocessor, and only user mode is supported"),
        ("ret|[ls][dt]p|adrp|cset|csel|mov[kz]|madd|msub|b\\.[a-z][a-z]", "it belongs to 64-bit ARM, and this machine is 32-bit ARM"),
    ];

    public static string? Advise(string mnemonic) =>
        Array.Find(Families, family => Regex.IsMatch(mnemonic.ToLowerInvariant(), $"^({family.Pattern})$")).Advice;
}
