using System.Globalization;
using System.Text;
using AsmDsl.Tests.Sparc;

namespace AsmDsl.Tests.Arm;

/// <summary>
/// A program of many steps. Each step loads the registers and flags with awkward values, runs a few random instructions, and records
/// the registers, the flags and a digest of some memory. The program writes all the records at its end.
/// </summary>
internal sealed class ArmRandomProgram
{
    /// <summary>r0 to r7, r11, cpsr and the digest; then s0 to s7 and fpscr.</summary>
    public const int RecordWords = 20;

    private const string Support = """
        load:   ldmia lr!, {r0-r7, r12}
                msr apsr_nzcvq, r12
                vldmia lr!, {s0-s7}
                ldmia lr!, {r8, r12}
                vmsr fpscr, r12
                ldr r11, =memory + 256
                bx lr
        record: mrs r12, apsr
                and r12, #0xf8000000
                ldr r9, =memory
                sub r11, r9
                stmia r10!, {r0-r7, r11, r12}
                mov r0, #128
        1:      ldr r1, [r9], #4
                eor r12, r1, r12, ror #5
                subs r0, #1
                bne 1b
                str r12, [r10], #4
                vstmia r10!, {s0-s7}
                vmrs r0, fpscr
                str r0, [r10], #4
                bx lr
                .ltorg
        """;

    private static readonly string[] Integer =
    [
        .. Each("and eor sub rsb add adc sbc rsc orr bic", "*? R, R, O|*s? R, R, O|*s R, R, O"),
        .. Each("mov mvn movs mvns movs tst teq cmp cmn cmp", "*? R, O|* R, O"),
        .. Each("cmp cmn", "* R, J|* R, #0|* R, R|* R, #0x80000000"),
        .. Each("movw movt", "*? R, U"),
        .. Each("clz rev rev16 revsh rbit", "*? R, R"),
        .. Each("mul muls sdiv udiv smulbb smulbt smultb smultt", "*? R, R, R"),
        .. Each("mla mlas mls smlabb smlabt smlatb smlatt", "*? R, R, R, R"),
        .. Each("umull umlal smull smlal umulls umlals smulls smlals umaal smlalbb smlalbt smlaltb smlaltt", "*? r1, r4, R, R"),
        .. Each("sxt uxt", "*b? R, R, ror X|*h? R, R, ror X|*ab? R, R, R, ror X|*ah? R, R, R"),
        .. Each("sbfx ubfx bfi", "*? R, R, B|* R, R, B"),
        .. Each("ssat usat", "*? R, #1, R|* R, #31, R, lsl N|* R, #8, R, asr #5|* R, #16, R"),
        "bfc? R, B", "msr? apsr_nzcvq, R", "add R, pc, #4", "b? . + 8; add r0, #1", "b? . + 8; sub r1, #1",
    ];

    private static readonly string[] Memory =
    [
        .. Each("ldr str ldrb strb", "*? R, A|* R, A"),
        .. Each("ldrh strh ldrsb ldrsh", "*? R, C"),
        .. Each("ldrd strd", "*? E, P"),
        .. Each("ia ib da db", "ldm*? r11, M|stm*? r11, M|ldm*? r11!, M|stm*? r11!, M"),
        .. Each("swp swpb", "*? r0, r1, [r11]"),
        .. Each("ldrt strt ldrbt strbt", "*? R, [r11], #5"),
        "push M; pop {r0}", "clrex; ldrex? r0, [r11]; strex r1, r2, [r11]", "clrex; ldrexb? r0, [r11]; strexb r1, r2, [r11]",
        "clrex; ldrexh? r0, [r11]; strexh r1, r2, [r11]",
        .. Each("vldr vstr", "*? S, F|*? D, F"),
        .. Each("vldm vstm", "*ia? r11, T|*ia? r11!, V|*db? r11!, T|*db? r11!, V"),
    ];

    private static readonly string[] Singles =
    [
        .. FloatsOf(".f32", 'S'), "vcvt?.f64.f32 D, S", "vcvt.f32.s32 s1, s1, #7", "vcvt.f32.u32 s2, s2, #32", "vcvt.s32.f32 s3, s3, #4",
        "vcvt.u32.f32 s4, s4, #31", "vmov? S, R", "vmov? R, S", "vmov s3, s4, R, R", "vmov r0, r1, s5, s6",
    ];

    private static readonly string[] Doubles =
    [
        .. FloatsOf(".f64", 'D'), "vcvt?.f32.f64 S, D", "vcvt.f32.f64 S, D", "vcvt.f64.s32 d1, d1, #7", "vcvt.f64.u32 d2, d2, #32",
        "vcvt.s32.f64 d3, d3, #4", "vcvt.u32.f64 d0, d0, #31", "vmov? D, R, R", "vmov? r2, r5, D",
    ];

    private readonly Random random;

    public ArmRandomProgram(bool isFloat, int seed, int steps)
    {
        random = new Random(seed);
        var shapes = new ArmShapes(random, runs: true);
        var text = new StringBuilder($".syntax unified\n.global _start\n{Support}\n_start: movw r10, #:lower16:records\n");
        text.Append("movt r10, #:upper16:records\n");
        for (var i = 0; i < steps; i++)
        {
            var isDouble = random.Next(2) == 0;
            var step = shapes.Fill(isFloat ? random.Pick(isDouble ? Doubles : Singles) : IntegerStep());
            var state = string.Join(", ", State(isDouble).Select(word => $"0x{word:x}"));
            Steps.Add($"{step} on {state}");
            text.Append(CultureInfo.InvariantCulture, $"bl load\n.word {state}\n{step}\nbl record\n");
        }

        var bytes = 4 * RecordWords * steps;
        var memory = string.Join(", ", Enumerable.Range(0, 128).Select(_ => $"0x{Word():x}"));
        text.Append(CultureInfo.InvariantCulture, $"mov r0, #1; ldr r1, =records; ldr r2, ={bytes}; mov r7, #4; svc 0\n");
        text.Append("mov r0, #0; mov r7, #1; svc 0\n");
        Source = text.Append(CultureInfo.InvariantCulture, $".data\nmemory: .word {memory}\n.bss\nrecords: .space {bytes}\n").ToString();
    }

    public string Source { get; }

    public List<string> Steps { get; } = [];

    private static IEnumerable<string> Each(string mnemonics, string shapes) =>
        from mnemonic in mnemonics.Split(' ')
        from shape in shapes.Split('|')
        select shape.Replace("*", mnemonic, StringComparison.Ordinal);

    private static IEnumerable<string> FloatsOf(string type, char x) =>
    [
        .. Each("vadd vsub vmul vnmul vdiv vmla vmls vnmls vnmla vfma vfms vfnms vfnma", $"*?{type} {x}, {x}, {x}|*{type} {x}, {x}, {x}"),
        .. Each("vmov vabs vneg vsqrt vsqrt", $"*?{type} {x}, {x}"),
        .. Each("vcmp vcmpe", $"*{type} {x}, {x}; vmrs? apsr_nzcv, fpscr; mov? r0, #1|*?{type} {x}, #0"),
        .. Each("s32 u32", $"vcvt?{type}.* {x}, S|vcvt?.*{type} S, {x}|vcvtr?.*{type} S, {x}"),
        $"vmov?{type} {x}, Q",
    ];

    // Several in a row let the compiled tier join a condition to the instruction that set the flags.
    private string IntegerStep() => random.Next(4) == 0
        ? random.Pick(Memory)
        : string.Join("; ", Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Pick(Integer)));

    private uint Word() => random.Pick(
        random.Pick(0u, 1u, 31u, 32u, 33u, 255u, 256u, 0x7FFFFFFFu, 0x80000000u, 0xFFFFFFFFu, 0x8000u, 0x80008000u),
        (uint)random.Next(40),
        (uint)random.NextInt64(),
        (uint)random.NextInt64());

    private IEnumerable<uint> State(bool isDouble)
    {
        var floats = Enumerable.Range(0, isDouble ? 4 : 8).Select(_ => isDouble ? Real(11, 52) : Real(8, 23));
        var mode = random.Next(3) == 0 ? (uint)random.Next(16) << 22 : 0;
        return
        [
            .. Enumerable.Range(0, 8).Select(_ => Word()),
            (uint)random.Next(32) << 27,
            .. floats.SelectMany(bits => isDouble ? (uint[])[(uint)bits, (uint)(bits >> 32)] : [(uint)bits]),
            4 * (uint)random.Next(6),
            mode,
        ];
    }

    /// <summary>A number that is often near one, near either end of the range, or special, and whose fraction is often short.</summary>
    private ulong Real(int exponentBits, int fractionBits)
    {
        var greatest = (1 << exponentBits) - 1;
        var bias = greatest / 2;
        var near = bias + random.Next(-2, 3);
        var exponent = random.Pick(
            0, random.Pick(1, 2, greatest - 1), greatest, near, near, bias, bias + random.Next(34), random.Next(greatest));
        var all = (1UL << fractionBits) - 1;
        var noise = (ulong)random.NextInt64() & all;
        var fraction = random.Pick(0UL, random.Pick(1UL, all, all - 1), noise, noise, noise & ~(all >> 4));
        return ((ulong)random.Next(2) << (exponentBits + fractionBits)) | ((ulong)exponent << fractionBits) | fraction;
    }
}
