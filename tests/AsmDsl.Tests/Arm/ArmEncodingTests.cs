using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Tests.Sparc;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>Every mnemonic in every shape, against GNU as 2.40.</summary>
public class ArmEncodingTests
{
    // The digest of the code that GNU as and ld made.
    private const string Frozen = "eacc0bae6e0eaf23";

    private const string Binary = "and eor sub rsb add adc sbc rsc orr bic", Shifts = "lsl lsr asr ror";
    private const string Long = "umull umlal smull smlal", Ways = "ia ib da db fd ed fa ea";
    private const string FloatBinary = "vadd vsub vmul vnmul vdiv vmla vmls vnmls vnmla vfma vfms vfnms vfnma";
    private const string OldBinary = "fadd fsub fmul fnmul fdiv fmac fnmac fmsc fnmsc ffma ffnma";

    // In a shape, * is the mnemonic, and the rest is as ArmShapes has it.
    private static readonly (string Mnemonics, string Shapes)[] Unified =
    [
        (Binary, "*? R, R, O|*s? R, R, O|*? R, I|*s? R, R|*? R, pc, #8|*? pc, R, R|*? sp, sp, I"),
        ("add sub", "*? R, R, J|*s? R, J|* R, R, #later|* R, #-later"),
        ("and bic adc sbc", "*? R, R, K|*s? R, K"),
        ("mov mvn", "*? R, O|*s? R, O|*? R, K|*s? R, K|* pc, lr|* R, pc|* R, R, asl #3"),
        ("mov movw movt", "*? R, U"),
        ("0x12345678 here", "movw R, #:lower16:*|movt R, #:upper16:*"),
        ("tst teq cmp cmn", "*? R, O|*s R, R"),
        ("cmp cmn", "*? R, J"),
        (Shifts, "*? R, R, N|*s? R, R, N|*? R, R, R|*s? R, R|*? R, N"),
        ("lsr asr", "* R, R, #32"),
        ("rrx neg", "*? R, R|*s? R, R"),
        ("cpy clz rev rev16 revsh rbit", "*? R, R"),
        ("adr adrl", "*? R, here|*? R, . + 8|*? R, . + 1032"),
        ("adrl", "*? R, . + 0x1234|*? R, . - 0x2f04|* R, . + 0x120020"),
        ("ldr str ldrb strb", "*? R, A|*? R, A|*? R, A|*? R, here|* R, . + 8|* R, [pc, #-0]|* R, [r11]!"),
        ("ldr str", "*? pc, A"),
        ("ldrt strt ldrbt strbt", "*? R, [r11]|*? R, [r11], #-4|*? R, [r11], R, H"),
        ("ldrh strh ldrsb ldrsh", "*? R, C|*? R, C|*? R, C|*? R, here|* R, . + 8"),
        ("ldrd strd", "*? E, P|*? r2, r3, C|* E, here"),
        ("ldr", "*? R, =W|*? R, =255|*? R, =-2|* R, =1001|* R, =here|* R, =later|* pc, =W"),
        ("ldrb ldrh ldrsb ldrsh", "*? R, =65|*? R, =0x1234"),
        (Ways, "ldm*? r11, M|stm*? r11!, M|ldm*? sp!, {r4, pc}|stm* r11, M^|ldm* sp!, {r4, pc}^|stm* sp!, {lr}"),
        ("ldm stm", "*? r11!, M"),
        ("push pop", "*? M|*? {R}|* {r4-r11, lr}|* {pc}"),
        ("swp swpb strex strexb strexh", "*? r0, r1, [r11]"),
        ("ldrex ldrexb ldrexh", "*? R, [r11]"),
        ("pld", "* [R]|* [R, #-8]|* [R, R, lsl #2]"),
        ("b bl", "*? here|*? _start|*? . + 8"),
        ("bx blx", "*? R"),
        ("svc swi", "*? U|* 0x123456"),
        ("bkpt udf", "*|* U"),
        ("mrs", "*? R, cpsr|* R, spsr|* R, apsr"),
        ("msr", "*? cpsr_f, R|* cpsr_c, #0xd3|* spsr_cxsf, R|* cpsr, R|* apsr_nzcvq, R|* cpsr_fs, I|* cpsr_flg, R|* cpsr_all, R"),
        ("nop yield wfe wfi sev", "*?"),
        ("dsb dmb isb", "*|* sy"),
        ("dsb dmb", "* ish|* ishst|* st|* nsh|* osh"),
        ("clrex", "*"),
        ("mcr mrc", "*? p15, 0, R, c1, c0, 2|* p14, #7, R, cr9, cr13"),
        ("mul", "*? R, R, R|*s? R, R, R|*? R, R|*s? R, R"),
        ("mla " + Long, "*? R, R, R, R|*s? R, R, R, R"),
        ("mls umaal", "*? R, R, R, R"),
        ("sdiv udiv", "*? R, R, R|*? R, R"),
        ("bb bt tb tt", "smul*? R, R, R|smla*? R, R, R, R|smlal*? R, R, R, R"),
        ("sxt uxt", "*b? R, R|*h? R, R|*b R, R, ror X|*h R, R, ror X|*ab? R, R, R|*ah? R, R, R, ror X"),
        ("sbfx ubfx bfi", "*? R, R, B"),
        ("bfc", "*? R, B"),
        ("ssat usat", "*? R, #1, R|* R, #31, R, lsl N|* R, #8, R, asr #5|* R, #8, R, asl #5"),
        (FloatBinary, "*?.f32 S, S, S|*?.f64 D, D, D"),
        ("vadd vsub vmul", "*?.f32 S, S|*?.f64 D, D"),
        ("vmov vabs vneg vsqrt vcmp vcmpe", "*?.f32 S, S|*?.f64 D, D"),
        ("vcmp vcmpe", "*?.f32 S, #0|*?.f64 D, #0.0"),
        ("vcvt", "*?.f64.f32 D, S|*?.f32.f64 S, D"),
        ("s32 u32", "vcvt?.f32.* S, S|vcvt?.f64.* D, S|vcvt?.*.f32 S, S|vcvt?.*.f64 S, D|vcvtr?.*.f32 S, S|vcvtr?.*.f64 S, D"),
        ("s32 u32", "vcvt?.f32.* s5, s5, #3|vcvt?.f64.* d9, d9, #32|vcvt?.*.f32 s30, s30, #16|vcvt?.*.f64 d1, d1, #1"),
        ("vmov", "*? S, R|*? R, S|*? D, R, R|*? R, R, D|*? s3, s4, R, R|*? R, R, s30, s31|* S, S|*?.f32 S, Q|*?.f64 D, Q"),
        ("vmov", "*.f32 S, R|*.32 R, S|*.f64 D, R, R|*.f32 S, #1.0e+1|*.f64 D, #5.0e-1|*.f32 S, #2|*.s32 S, R|*.u32 R, S"),
        ("vmrs", "*? apsr_nzcv, fpscr|*? R, fpscr|fmrx? R, fpscr"),
        ("vmsr fmxr", "*? fpscr, R"),
        ("vldr vstr", "*? S, F|*? D, F|*?.32 S, here|*?.64 D, here|*.f32 S, F|*.f64 D, . + 8"),
        ("vldr", "*? S, =W|* S, =0x3f800000"),
        ("vpush vpop", "*? T|*? V|*.32 T|*.64 V|*.f32 T|*.f64 V"),
        ("vldm vstm", "*? r11, T|*ia? r11!, V|*db? r11!, T|*db? r11!, V|*ia.32 r11!, T|*ia.64 r11, V|*.64 r11, V"),
    ];

    private static readonly (string Mnemonics, string Shapes)[] Divided =
    [
        ("ldr", "* R, =#39|* R, =$39|* R, [r11], +#4"),
        ("mov", "* R, R, asl R"),
        (Binary, "*?s R, R, O|* R, R, $4"),
        ("mov mvn", "*?s R, O"),
        ("mul " + Shifts, "*?s R, R, R"),
        ("mla " + Long, "*?s R, R, R, R"),
        ("ldr str", "*?b R, A|*?h R, C|*?d E, P|*?t R, [r11]|*?bt R, [r11]"),
        ("sb sh", "ldr?* R, C"),
        (Ways, "ldm?* r11!, M|stm?* r11, M"),
        ("swp", "*?b r0, r1, [r11]"),
        (OldBinary, "*s? S, S, S|*d? D, D, D"),
        ("fcpy fabs fneg fsqrt fcmp fcmpe", "*s? S, S|*d? D, D"),
        ("fcmpz fcmpez", "*s? S|*d? D"),
        ("fcvt", "*ds? D, S|*sd? S, D"),
        ("si ui", "f*tos? S, S|f*tod? D, S|fto*s? S, S|fto*d? S, D|fto*zs? S, S|fto*zd? S, D"),
        ("fm", "*sr? S, R|*rs? R, S|*drr? D, R, R|*rrd? R, R, D|*srr? {s1, s2}, R, R|*rrs? R, R, {s8, s9}|*stat?"),
        ("fconst", "*s? S, #112|*d? D, #255"),
        ("fld fst", "*s? S, F|*d? D, F|*mias? r11, T|*miad? r11!, V|*mdbs? r11!, T|*mdbd? r11!, V|*mfds sp!, T|*mfdd sp!, V"),
        ("fld fst", "*meas r11!, T|*mead r11!, V"),
    ];

    private static readonly string[] Lines = [".syntax unified", .. Generate(Unified), ".syntax divided", .. Generate(Divided)];

    private static string Source =>
        ".global _start\n_start:\n" + string.Join('\n', Lines.Select(Surround)) + "\n.equ later, 12\n";

    [Fact]
    public void EveryEncodingIsGnuAs() => Assert.Equal(Frozen, SparcTools.Digest(ArmTools.Text(Source)));

    [OracleFact(ArmTools.As, ArmTools.Ld, ArmTools.Objcopy)]
    public void EveryEncodingIsGnuAsLive()
    {
        var theirs = ArmTools.GnuText(Source);
        var image = Assembled.From("arm", Source).Image;
        var lines = Source.Split('\n');
        var names = Enumerable.Range(0, theirs.Length / 4)
            .Select(i => image.SourceMap.Find(image.Machine.CodeSpace, 0x10000 + (4 * (ulong)i)))
            .Select(entry => entry is null ? "padding" : lines[entry.Location.Line - 1]);
        ArmTools.AssertSame(theirs, ArmTools.Text(Source), 1, names);
        Assert.Equal(Frozen, SparcTools.Digest(theirs));
    }

    [Fact]
    public void EveryRealInstructionIsAmongThem()
    {
        var set = MachineCatalogue.Find("arm")!.Instructions;
        var code = ArmTools.Text(Source);
        var decoder = new Decoder(set, address => BitConverter.ToUInt32(code, (int)address));
        var seen = Enumerable.Range(0, code.Length / 4).Select(i => decoder.Decode(4 * (ulong)i)?.Form);
        Assert.Equal([".builtin"], set.Executable.Except(seen).Select(form => form!.Mnemonic));
    }

    // GNU as takes none of these for VFP alone. Each gives the bits of what it stands for.
    [Theory]
    [InlineData("vldr s1, =0.1", "vldr s1, =0x3dcccccd")]
    [InlineData("vldr d1, =2.5", "vmov.f64 d1, #2.5")]
    [InlineData("vldr d1, =0.1", "vldr d1, =0x3fb999999999999a")]
    [InlineData("a: blxne a", "a: blne a")]
    [InlineData("ite eq; moveq r0, #1; movne r0, #2", "moveq r0, #1; movne r0, #2")]
    [InlineData("ADDEQS R0, %r1, 4", "addseq r0, r1, #4")]
    public void OtherSpellingsGiveTheSameBits(string source, string plain) => Assert.Equal(ArmTools.Text(plain), ArmTools.Text(source));

    /// <summary>Gives a line that needs one a label nearby, or a pool.</summary>
    private static string Surround(string line, int index) => line switch
    {
        _ when line.Contains("here", StringComparison.Ordinal) =>
            $"h{index}: {line.Replace("here", $"h{index}", StringComparison.Ordinal)}; .ltorg",
        _ when line.Contains('=', StringComparison.Ordinal) => line + string.Concat(Enumerable.Repeat("; nop", index % 3)) + "; .ltorg",
        _ => line,
    };

    private static string[] Generate((string Mnemonics, string Shapes)[] table)
    {
        var shapes = new ArmShapes(new Random(1), runs: false);
        return
        [
            .. from row in table
               from mnemonic in row.Mnemonics.Split(' ')
               from shape in row.Shapes.Split('|')
               from copy in Enumerable.Range(0, 6)
               select shapes.Fill(shape.Replace("*", mnemonic, StringComparison.Ordinal)),
        ];
    }
}
