using AsmDsl.Semantics;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Simulation;

/// <summary>Compiled floating point against the interpreter's, which each machine's own tests hold to an outside reference.</summary>
public class FloatShortcutTests
{
    private const string Sparc = """
        fadds %f0, %f2, %f4; fsubs %f0, %f2, %f4; fmuls %f0, %f2, %f4; fdivs %f0, %f2, %f4; fsqrts %f0, %f4; fcmpes %f0, %f2
        faddd %f0, %f2, %f4; fsubd %f0, %f2, %f4; fmuld %f0, %f2, %f4; fdivd %f0, %f2, %f4; fsqrtd %f0, %f4; fcmpd %f0, %f2
        fstod %f0, %f4; fdtos %f0, %f4; fstoi %f0, %f4; fdtoi %f0, %f4; fitos %f0, %f4; fitod %f0, %f4; fsmuld %f0, %f2, %f4
        """;

    private const string Arm = """
        vadd.f32 s4, s0, s2; vmul.f32 s4, s0, s2; vdiv.f32 s4, s0, s2; vmla.f32 s4, s0, s2; vfma.f32 s4, s0, s2; vcmpe.f32 s0, s2
        vsub.f64 d2, d0, d1; vmul.f64 d2, d0, d1; vdiv.f64 d2, d0, d1; vsqrt.f64 d2, d0; vfms.f64 d2, d0, d1; vcmp.f64 d0, d1
        vcvt.f64.f32 d2, s0; vcvt.f32.f64 s4, d0; vcvt.s32.f64 s4, d0; vcvt.u32.f32 s4, s0; vcvt.f32.u32 s4, s0; vcvt.f64.s32 d2, s0
        vcvt.s32.f32 s0, s0, #4
        """;

    private const string PowerPc = """
        fadd 2, 0, 1; fmul 2, 0, 1; fdiv 2, 0, 1; fsqrt 2, 0; fmadd 2, 0, 1, 2; fnmsub. 2, 0, 1, 2; fcmpo 3, 0, 1; fsel 2, 0, 1, 2
        fsubs 2, 0, 1; fmuls 2, 0, 1; fdivs 2, 0, 1; fmadds 2, 0, 1, 2; frsp 2, 0; fctiwz 2, 0; fctiw 2, 0; fres 2, 0
        """;

    private const string Mips = "add.s $f4, $f0, $f2; mul.d $f4, $f0, $f2; cvt.w.d $f4, $f0; cvt.s.d $f4, $f0; c.le.d $f0, $f2";

    // Exponent fields at which something changes, for a double and for a double that holds a single.
    private static readonly int[] DoubleExponents =
        [0, 1, 2, 53, 111, 112, 511, 512, 896, 897, 898, 1053, 1054, 1150, 1151, 1535, 2046, 2047];

    private static readonly int[] SingleExponents = [0, 1, 2, 24, 53, 54, 63, 64, 157, 158, 191, 254, 255];

    [Theory]
    [InlineData("sparc", Sparc, "%fsr", 0x20, 0x40000000, 0x00800000)]
    [InlineData("arm", Arm, "fpscr", 0x10, 0x00400000, 0x01000000)]
    [InlineData("powerpc", PowerPc, "fpscr", 0x02000000, 0x1, 0x8)]
    [InlineData("mips", Mips, null, 0, 0, 0)]
    public void ResultsAndExceptionsAreTheInterpreters(string id, string instructions, string? status, uint inexact, uint mode, uint option)
    {
        uint[] statuses = [inexact, inexact, inexact, inexact, inexact, 0, inexact | mode, inexact | option];
        foreach (var instruction in instructions.Split(';', '\n'))
        {
            var program = Assembled.From(id, $".text\n.globl main\nmain: {instruction}\n nop\n");
            var machines = Array.ConvertAll(Running.Tiers, tier => program.Load(new RunOptions { Tiering = tier }));
            Gen.Int.Check(3, seed =>
            {
                var random = new Random(seed);
                for (var i = 0; i < 100; i++)
                {
                    var before = statuses[random.Next(statuses.Length)];
                    var numbers = Numbers(random);
                    var states = Array.ConvertAll(machines, machine => Step(machine, numbers, status, before));
                    Assert.True(states[0] == states[1], $"{instruction} on {string.Join(' ', numbers.Select(bits => $"{bits:X}"))}");
                }
            });
            Assert.True(machines[1].Processor.CompiledSteps > 5, $"{instruction} hardly ran compiled");
        }
    }

    /// <summary>Three doubles, or three singles: as doubles, and as both halves of a pair of registers.</summary>
    private static ulong[] Numbers(Random random)
    {
        var kind = random.Next(3);
        return [Draw(), Draw(), Draw()];

        ulong Draw() => kind switch
        {
            0 => Number(DoubleExponents, bias: 1023, fractionBits: 52, width: 64),
            1 => BitConverter.DoubleToUInt64Bits(BitConverter.UInt32BitsToSingle((uint)Number(SingleExponents, 127, 23, 32))),
            _ => Number(SingleExponents, bias: 127, fractionBits: 23, width: 32) * 0x1_0000_0001,
        };

        ulong Number(int[] edges, int bias, int fractionBits, int width)
        {
            var exponent = random.Next(2) == 0 ? edges[random.Next(edges.Length)] : bias + random.Next(-1, 2);
            ulong[] fractions = [0, 0, 1, ulong.MaxValue, ulong.MaxValue - 1, (ulong)random.NextInt64()];
            var fraction = fractions[random.Next(fractions.Length)] & Bits.Mask(fractionBits);
            return ((ulong)random.Next(2) << (width - 1)) | ((ulong)exponent << fractionBits) | fraction;
        }
    }

    private static string Step(Simulator machine, ulong[] numbers, string? status, uint statusBits)
    {
        var processor = machine.Processor;
        var floats = processor.Machine.Registers.All.Where(register => register is { Role: RegisterRole.Float, View: null }).ToList();
        for (var i = 0; i < 6; i++)
        {
            var isHigh = processor.Machine.Family == "Sparc" ? i % 2 == 0 : i % 2 == 1;
            processor[floats[i]] = floats[i].Width == 64 ? numbers[i % 3] : numbers[i / 2] >> (isHigh ? 32 : 0);
        }

        if (status is not null)
        {
            machine.SetRegister(status, statusBits);
        }

        var start = (ulong)machine.Image.Symbols["main"];
        processor.JumpTo(start);
        var outcome = Record.Exception(() => processor.Run(processor.Steps + 1))?.Message;

        // So many unusual operands would soon have the instruction compiled without its shortcut.
        foreach (var exit in processor.Program.FindSite(start)!.Entry?.Region.MethodFor(isFlat: false).Exits ?? [])
        {
            exit.Uses = 0;
        }

        return $"{outcome} {string.Join(' ', processor.Machine.Registers.All.Select(processor.Peek))}";
    }
}
