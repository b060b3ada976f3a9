using System.Collections.Concurrent;

namespace AsmDsl.Verification.Tests;

/// <summary>A seeded machine, and many ways to reach it. Two scenes from one seed are alike, and share nothing.</summary>
internal sealed class Scene
{
    private static readonly ConcurrentDictionary<(string, int), ProgramImage> Images = [];

    public Scene(string family, int seed)
    {
        var random = new Random(seed);
        var step = random.Next(1, 8);
        Image = Images.GetOrAdd((family, step), _ =>
            Assembler.Assemble(family, Programs[family].Replace("STEP", $"{step}", StringComparison.Ordinal)).GetImageOrThrow());
        Cell = Image.Symbols.GetValueOrDefault("cell", 5);
        Options = new RunOptions { Checked = random.Next(4) == 0, Scramble = random.Next(4) == 0, Seed = seed };
        Machine = random.Next(5) == 0 ? new Wired(this) : new Simulator(Image, Options);
        for (var calls = random.Next(3); calls > 0; calls--)
        {
            Machine.Call("f");
        }

        Alias = random.Next(2) == 0 ? Machine : Make();
        Memory = Machine.Memory;
        View = Memory.View<short>(Cell, 1);
        Both = [Machine, Alias];
        Peek = () => View[0];
        Bump = () => Run(Machine);
    }

    /// <summary>For each family, a routine <c>f</c> that adds a number to <c>cell</c>, which on the RAM is register 5.</summary>
    public static Dictionary<string, string> Programs { get; } = new()
    {
        ["sparc"] = "f: set cell, %o1\n ldsh [%o1], %o2\n add %o2, STEP, %o2\n retl\n sth %o2, [%o1]\n .data\ncell: .word 0",
        ["mips"] = ".data\ncell: .word 0\n.text\nf: lh $t0, cell\n addiu $t0, $t0, STEP\n sh $t0, cell\n jr $ra",
        ["m68000"] = " ORG $1000\nf ADDQ.W #STEP,cell\n RTS\ncell DC.W 0\n END f",
        ["wi11"] = "Prog .ORIG x3000\nf LD R1,cell\n ADD R1,R1,#STEP\n ST R1,cell\n RET\ncell .FILL #0\n .END f",
        ["anna"] = "f: lli r1 &cell\n lui r1 &cell\n lw r2 r1 0\n addi r2 r2 STEP\n sw r2 r1 0\n jalr r5 r0\ncell: .fill 0",
        ["ibcm"] = "f: or jump\n store back\n load cell\n add more\n store cell\nback: halt\ncell: dw 0\nmore: dw STEP\njump: dw C000",
        ["sicxe"] = "prog START 0\nf LDA cell\n ADD more\n STA cell\n RSUB\ncell WORD 0\nmore WORD STEPSTEPSTEP\n END f",
        ["fickell"] = "Prog    STT     0,0\nf       STR     7,link\n        LDR     1,cell\n        ADD     1,more\n        STR     1,cell\n        LDX     1,link\n        JMP     0,0(1)\n"
            + "cell    NUM     0\nmore    NUM     STEP\nlink    NUM     0\n        END     Prog",
        ["ram"] = "f: LOAD 5\n ADD =STEP\n STORE 5\n HALT",
        ["hram0"] = "BEGIN DATA\n cell, 1, 0\nEND DATA\nBEGIN CODE\nf:\n put &cell, r0\n lod r0, r1\n put STEP, r3\n add r1, r3, r1\n sto r1, r0\n ret\nEND CODE",
    };

    public ProgramImage Image { get; }

    public long Cell { get; }

    public RunOptions Options { get; }

    public Simulator Machine { get; }

    /// <summary>The same machine, or another.</summary>
    public Simulator Alias { get; }

    public SimulatorMemory Memory { get; }

    public DataView<short> View { get; }

    public List<Simulator> Both { get; }

    public Func<int> Peek { get; }

    public Func<int> Bump { get; }

    public CountingPort Port { get; } = new();

    public int[] Numbers { get; } = [1, 2];

    public int Count { get; private set; }

    public int Next => ++Count;

    public int Run(Simulator machine)
    {
        machine.Call("f");
        return machine.Memory.Read<short>(Cell);
    }

    public Simulator Make() => new(Image, Options);

    public Simulator MakeUsed() => Prove.After(Make(), machine => machine.Call("f"));

    /// <summary>A machine whose cell is a device.</summary>
    public sealed class Wired : Simulator
    {
        public Wired(Scene scene)
            : base(scene.Image, scene.Options) => Memory.Map(scene.Cell, 1, scene.Port);
    }
}
