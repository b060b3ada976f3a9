using System.Text;
using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Machines.PowerPc;
using static AsmDsl.Tests.Sparc.SparcTools;

namespace AsmDsl.Tests.PowerPc;

/// <summary>
/// A program of many short trials. Each loads random registers, runs a few random instructions, and writes a record: r3 to r6, cr, xer,
/// ctr, fpscr, f1 to f4, and 16 bytes of memory.
/// </summary>
internal sealed class RandomPrograms
{
    public const int RecordSize = 80;

    private const int Trials = 500;

    // Those near the ends of each range, and near the ends of what the host's own unit is trusted with.
    private static readonly int[] SingleExponents = [874, 890, 896, 897, 960, 1087, 1149, 1150];
    private static readonly int[] DoubleExponents = [0, 1, 2, 512, 543, 1502, 2046];

    private static readonly Form[] Forms = [.. MachineCatalogue.Find(PowerPcTools.Id)!.Instructions.Executable];
    private static readonly Form[] Integer = Array.FindAll(Forms, form => IsInteger(form.Mnemonic));
    private static readonly Form[] Accesses = Array.FindAll(Forms, form => form.Mnemonic is ['l', ..] or ['s', 't', ..]);
    private static readonly Form[] Floats = Array.FindAll(Forms, form => form.Mnemonic[0] == 'f');

    private readonly Random random;
    private readonly StringBuilder code = new();
    private readonly StringBuilder data = new();

    public RandomPrograms(bool isFloat, int seed)
    {
        random = new Random(seed);
        for (var i = 0; i < Trials; i++)
        {
            AddTrial(isFloat);
        }

        Source = $"""
            .global _start
            _start: lis 31,records@ha; addi 31,31,records@l; mr 29,31
            {code}
            li 0,4; li 3,1; mr 4,29; sub 5,31,29; sc; li 0,1; li 3,0; sc
            load: lwz 3,16(31); mtcr 3; lwz 3,20(31); mtxer 3; lwz 3,24(31); mtctr 3; lfd 1,24(31); mtfsf 255,1
            lwz 3,0(31); lwz 4,4(31); lwz 5,8(31); lwz 6,12(31); lfd 1,32(31); lfd 2,40(31); lfd 3,48(31); lfd 4,56(31); blr
            store: stw 3,0(31); stw 4,4(31); stw 5,8(31); stw 6,12(31); stfd 1,32(31); stfd 2,40(31); stfd 3,48(31); stfd 4,56(31)
            mffs 1; stfd 1,24(31); mfcr 3; stw 3,16(31); mfxer 3; stw 3,20(31); mfctr 3; stw 3,24(31); addi 31,31,{RecordSize}; blr
            .data; .align 4
            records:
            {data}
            """;
    }

    public string Source { get; }

    /// <summary>What each trial starts with, and runs.</summary>
    public List<string> Steps { get; } = [];

    /// <summary>The bits of a double, often one that is near a limit or near another.</summary>
    public static ulong Number(Random random, bool isSingle, ulong near)
    {
        var bits = random.Next(12) switch
        {
            0 => BitConverter.DoubleToUInt64Bits(random.Pick(0, double.PositiveInfinity, 1, 0.5, int.MaxValue, 2147483648.0, 2.5)),
            1 => random.Pick(0x7FF8UL << 48, 0x7FF4UL << 48, 0x7FFC0001UL << 32, 0UL),
            2 => near + ((ulong)random.Next(-2, 3) << (isSingle ? 29 : 0)),
            3 => WithExponent(random.Pick(isSingle ? SingleExponents : DoubleExponents)),
            4 or 5 or 6 => BitConverter.DoubleToUInt64Bits(random.Next(200) / 8.0),
            _ => WithExponent(random.Next(1000, 1058)),
        };
        bits ^= (ulong)random.Next(2) << 63;
        var value = BitConverter.UInt64BitsToDouble(bits);
        if (!isSingle)
        {
            return bits;
        }

        return double.IsNaN(value) ? bits >> 29 << 29 : BitConverter.DoubleToUInt64Bits((float)value);

        ulong WithExponent(int exponent) => ((ulong)exponent << 52) | (ulong)random.Pick(random.NextInt64(1L << 52), 0, (1L << 52) - 1);
    }

    private static bool IsInteger(string mnemonic) =>
        "add sub mul div neg and or xor nand nor eqv slw srw sra ext cnt rlw cmp cr mcrf mfcr mtcrf mcrxr".Split(' ')
            .Any(start => mnemonic.StartsWith(start, StringComparison.Ordinal)) && mnemonic != "mcrfs";

    private void AddTrial(bool isFloat)
    {
        var form = random.Pick(Floats);
        var isSingle = !isFloat || (form.FirstUnitValue >> 26) == 59;
        var reals = new ulong[4];
        for (var i = 0; i < reals.Length; i++)
        {
            reals[i] = Number(random, isSingle, reals[0]);
        }

        // qemu 7.2 negates a fused result before it rounds, which the manuals do after.
        var rounding = form.Mnemonic.StartsWith("fnm", StringComparison.Ordinal) ? 0 : random.Pick(0, 0, random.Next(4));
        var step = isFloat ? Float(form, reals) : string.Join("; ", Enumerable.Range(0, random.Next(1, 4)).Select(_ => Any()));
        var start = $".long {string.Join(',', Enumerable.Range(0, 5).Select(_ => Word()))},"
            + $"{random.Next(8) << 29},{random.Next(3)},{rounding}; "
            + $".quad {string.Join(',', reals.Select(bits => $"0x{bits:x}"))}; .long {Word()},{Word()},{Word()},{Word()}";
        Steps.Add($"{step}\n{start}");
        data.Append(start).Append('\n');
        code.Append("bl load; ").Append(step).Append("; bl store\n");
    }

    private uint Word() => random.Pick(
        (uint)random.NextInt64(), (uint)random.NextInt64(), (uint)random.Next(-3, 70), random.Pick<uint>(0, 0x7FFFFFFF, 0x80000000, ~0U));

    private string Any() => random.Next(8) switch
    {
        0 => Access(random.Pick(Accesses)),
        1 => $"bc {random.Pick(0, 2, 4, 4, 8, 10, 12, 12, 16, 18, 20)},{random.Next(32)},1f; xori 3,3,0x5555; 1:",
        2 => $"{random.Pick("cmpw", "cmplw")} 7,3,4; b{random.Pick("lt", "le", "eq", "ne", "gt", "ge", "so")} 7,1f; not 5,5; 1:",
        _ => Write(random.Pick(Integer)),
    };

    /// <summary>A step, and then whatever clears the bits of fpscr that are undefined, or that qemu 7.2 sets against the manuals.</summary>
    private string Float(Form form, ulong[] reals) => form.Mnemonic.TrimEnd('.') switch
    {
        _ when random.Next(12) == 0 => Status(),
        "fctiw" or "fctiwz" => $"{Write(form)}; mtfsb0 15; mtfsfi 4,0",
        "fcmpo" => $"{Write(form)}; mtfsb0 15",

        // qemu gives a half as the reciprocal of zero.
        "fres" when Array.Exists(reals, bits => bits << 1 == 0) => Status(),

        // It also classes a single as if it were a double, and so never as subnormal.
        [.., 's'] or "frsp" => $"{Write(form)}; mtfsb0 15",
        _ => Write(form),
    };

    private string Status() => random.Next(4) switch
    {
        0 => $"mtfsb1 0; mtfsb1 {random.Pick(3, 4, 5, 6, 7, 12, 21, 22, 23, 31)}; mtfsb0 {random.Pick(0, 3, 6, 30, 31)}",
        1 => $"mtfsfi. {random.Next(6)},{random.Next(16)}",
        2 => $"fdiv 1,2,3; mcrfs {random.Next(8)},{random.Next(8)}",
        _ => "mtfsf. 0xfc,1; mffs. 2",
    };

    /// <summary>An access to the record's memory. What an update leaves in its base is made relative, since addresses differ.</summary>
    private string Access(Form form)
    {
        var register = form.Operands[0].Name[0] == 'f' ? random.Next(1, 5) : random.Next(3, 6);
        var offset = random.Next(9);
        var access = form.Mnemonic switch
        {
            "lmw" or "stmw" => "mr 26,31; mr 27,29; mr 29,3; mr 30,4; stmw 28,64(26); li 0,0; stw 0,64(26); stw 0,76(26); lmw 29,68(26); "
                + "add 5,29,30; mr 31,26; mr 29,27",
            "lwarx" or "stwcx." => $"lwarx 4,0,6; {random.Pick("nop", "addi 6,6,4", "stwcx. 5,0,6")}; stwcx. 3,0,6",
            _ when form.Operands.Count == 3 => $"li 7,{offset}; {form.Mnemonic} {register},6,7",
            _ => $"{form.Mnemonic} {register},{offset}(6)",
        };
        return $"addi 6,31,64; {access}; sub 6,6,31";
    }

    private string Write(Form form) =>
        $"{form.Mnemonic} {string.Concat(form.Parts.Select(part => part.Operand is null ? part.Text : $"{Write(part.Operand)}"))}";

    private long Write(Operand operand) => operand switch
    {
        BaseRegister => random.Pick(0, 3, 4),
        RegisterOperand { Class.Name: "Register" } => random.Next(3, 7),
        RegisterOperand { Class.Name: "FloatRegister" } => random.Next(1, 5),
        ValueOperand value =>
            random.Pick(random.NextInt64(value.Minimum, value.Maximum + 1), random.Pick(value.Minimum, value.Maximum, 0, 1)),
        _ => random.Next(1 << operand.Width),
    };
}
