using System.Globalization;
using System.Text;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Mips;

/// <summary>Random programs print each result, and must print what they do under SPIM.</summary>
public sealed class MipsRandomTests
{
    private const int BannerLines = 5;

    [OracleTheory("spim")]
    [InlineData("mips")]
    [InlineData("mips-delayed")]
    public void RandomProgramsAgreeWithSpim(string machine) => Gen.Int.Check(4, seed =>
    {
        var isDelayed = machine == "mips-delayed";
        var source = new Writer(new Random(seed), isDelayed).Program(steps: 250);
        using var workspace = new Workspace();
        workspace.Write("random.s", source);
        var expected = Encoding.UTF8.GetString(workspace.Check("spim",
            [.. isDelayed ? ["-delayed_branches"] : (string[])[], "-file", "random.s"])).Split('\n')[BannerLines..];

        Assert.Equal(expected, Running.Load(machine, source).Run().Output.Split('\n'));
        Assert.Equal(expected, Running.Load(machine, source, new RunOptions { Tiering = Running.Tiers[1] }).Run().Output.Split('\n'));
    });

    private sealed class Writer(Random random, bool isDelayed)
    {
        private static readonly int[] Edges = [0, 1, -1, 2, 31, 32, 32767, 32768, -32768, -32769, 65535, 65536, int.MinValue, int.MaxValue - 1];

        private readonly StringBuilder data = new(".data\nbuffer: .word 0x80FF017F, -2, 0x12345678, 77, 0, 0\n");
        private int labels;

        // SPIM's pseudo-instructions that branch within themselves go wrong with delay slots.
        private string Branching => isDelayed ? "sgt sgtu" : "sgt sgtu seq sne sge sgeu sle sleu";

        private string Source => random.Next(2) == 0 ? "$t2" : Text(Number);

        private int Number => random.Next(3) == 0 ? Edges[random.Next(Edges.Length)] : (int)random.NextInt64() >> random.Next(32);

        public string Program(int steps)
        {
            var code = new StringBuilder(".text\nmain: la $s0, buffer\nmthi $0\nmtlo $0\n");
            for (var i = 0; i < steps; i++)
            {
                var (first, step) = (Number, random.Next(4) == 0 ? RealStep() : IntegerStep());
                data.Append(CultureInfo.InvariantCulture, $"s{i}: .asciiz \" after {step}\\n\"\n");
                code.Append(CultureInfo.InvariantCulture, $"li $t0, {Number}; li $t1, {first}; li $t2, {(random.Next(5) == 0 ? first : Number)}; {step}\n")
                    .Append(CultureInfo.InvariantCulture, $"move $a0, $t0; li $v0, 1; syscall; la $a0, s{i}; li $v0, 4; syscall\n");
            }

            return $"{data}{code.Replace("; ", "\n")}li $v0, 10\nsyscall\n";
        }

        private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

        private string One(string words) => words.Split(' ') is var all ? all[random.Next(all.Length)] : words;

        private string Skip(string branch) => $"{branch} k{++labels}; addiu $t0, $t0, 1; xori $t0, $t0, 0x70; k{labels}: nop";

        private string IntegerStep() => random.Next(13) switch
        {
            0 or 1 => $"{One("addu subu and or xor nor slt sltu mul " + Branching)} $t0, $t1, {Source}",
            2 => $"{One("sllv srlv srav rol ror movz movn")} $t0, $t1, $t2",
            3 => $"{One("sll srl sra rol ror")} $t0, $t1, {Text(random.Next(32))}",
            4 => $"sra $t1, $t1, 1; sra $t2, $t2, 2; {One("add sub")} $t0, $t1, $t2",
            5 => $"{One("clz clo not negu")} $t0, $t1",
            6 => $"{One("mult multu div divu madd maddu msub msubu")} $t1, $t2; {One("mfhi mflo")} $t0",
            7 => $"{One("div divu rem remu")} $t0, $t1, {Text((Number & ~2) | 1)}",
            8 => Skip($"{One("beq bne blt bltu bge bgeu ble bgt" + (isDelayed ? "" : " bleu bgtu"))} $t1, {Source},"),
            9 => Skip($"{One("beqz bnez blez bgtz bltz bgez bgezal bltzal" + (isDelayed ? " blezl bgtzl bltzl bgezl" : ""))} $t1,"),
            10 => $"{One("sb swl swr usw ush")} $t1, {Text(random.Next(16))}($s0); {One("lb lbu lwl lwr ulw ulh ulhu")} $t0, buffer+{Text(random.Next(16))}",
            11 => $"sh $t1, {Text(2 * random.Next(8))}($s0); {One("lh lhu")} $t0, {Text(2 * random.Next(8))}($s0)",
            _ => $"{One("addiu slti sltiu")} $t0, $t1, {Text((short)Number)}",
        };

        private string Real(int digits) =>
            ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-digits, digits))).ToString("0.0################e+0", CultureInfo.InvariantCulture);

        private string RealStep()
        {
            var (f, other, print) = random.Next(2) == 0 ? ("s", "d", 2) : ("d", "s", 3);
            var (first, show) = (Real(9), $"mfc1 $t0, $f12; li $v0, {Text(print)}; syscall");
            return $"li.{f} $f2, {first}; li.{f} $f4, {(random.Next(5) == 0 ? first : Real(18))}; " + random.Next(7) switch
            {
                0 or 1 => $"{One("add sub mul div")}.{f} $f12, $f2, $f4; {show}",
                2 => $"{One("abs neg mov")}.{f} $f12, $f4; {show}",
                3 => $"abs.{f} $f4, $f4; sqrt.{f} $f6, $f4; cvt.{other}.{f} $f6, $f6; cvt.{f}.{other} $f12, $f6; {show}",
                4 => $"mtc1 $t1, $f6; cvt.{f}.w $f12, $f6; {show}",
                5 => $"{One("cvt trunc ceil floor")}.w.{f} $f6, $f2; mfc1 $t0, $f6",
                _ => $"c.{One("eq lt le olt ule")}.{f} $f2, $f4; {Skip(One("bc1t bc1f"))}",
            };
        }
    }
}
