using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Branches, jumps, calls, and the other instructions that test a condition.</summary>
internal sealed class M68000Control(M68000Machine machine) : M68000Table(machine)
{
    /// <summary>The conditions in the order of their codes. Flipping the low bit of a code gives its opposite.</summary>
    public static readonly (string Name, string When)[] Conditions =
    [
        ("T", "always"), ("F", "never"),
        ("HI", "if higher (unsigned)"), ("LS", "if lower or the same (unsigned)"),
        ("CC", "if C is clear: higher or the same (unsigned)"), ("CS", "if C is set: lower (unsigned)"),
        ("NE", "if not equal"), ("EQ", "if equal"),
        ("VC", "if V is clear"), ("VS", "if V is set"),
        ("PL", "if not negative"), ("MI", "if negative"),
        ("GE", "if greater or equal (signed)"), ("LT", "if less (signed)"),
        ("GT", "if greater (signed)"), ("LE", "if less or equal (signed)"),
    ];

    private readonly BranchOperand near = new(8, "write .W, or no size, in place of .S") { AllowsOddTargets = machine.IsEasy68K };
    private readonly BranchOperand far = new(16, "use JMP or JSR") { AllowsOddTargets = machine.IsEasy68K };

    public override void Add()
    {
        var destination = Destination(Size.Byte, ModeSet.DataAlterable);
        for (var code = 0; code < Conditions.Length; code++)
        {
            AddBranch(code);
            AddLoop(code);
            AddSet(code, destination);
        }

        string[] conditionals = ["Bcc", "Bcc.S", "Bcc.B", "Bcc.W", "Bcc.L", "DBcc", "DBcc.W", "Scc", "Scc.B"];
        foreach (var (synonym, name) in new[] { ("HS", "CC"), ("LO", "CS") })
        {
            foreach (var mnemonic in conditionals)
            {
                Set.Synonym(mnemonic.Replace("cc", synonym), mnemonic.Replace("cc", name));
            }
        }

        Set.Synonym("DBRA", "DBF");
        MaySay(Size.Word, "DBRA");
        AddJumps();
    }

    // Each pair of codes shares a test, and the even one is its opposite.
    private Value Holds(IrBuilder e, int code) => (code / 2) switch
    {
        0 => Value.False,
        1 => e[Cpu.C] | e[Cpu.Z],
        2 => e[Cpu.C],
        3 => e[Cpu.Z],
        4 => e[Cpu.V],
        5 => e[Cpu.N],
        6 => e[Cpu.N] ^ e[Cpu.V],
        _ => e[Cpu.Z] | (e[Cpu.N] ^ e[Cpu.V]),
    } ^ (1 - (code % 2));

    private void AddBranch(int code)
    {
        var (name, summary) = code switch
        {
            0 => ("BRA", "Branches."),
            1 => ("BSR", "Pushes the return address and branches to a subroutine."),
            _ => ("B" + Conditions[code].Name, $"Branches {Conditions[code].When}."),
        };
        var brief = Set.Instruction(name + ".S", $"{near}", $"0110 {code:4} {near}", summary, e => Go(e, e[near], 8));
        var full = Set.Instruction(name + ".W", $"{far}", $"0110 {code:4} 00000000 {far}", summary, e => Go(e, e[far], 12));
        Set.Synthetic(name, $"{far}", summary, (layout, statement) =>
        {
            var next = new PlaceExpr(layout.Section, layout.Section.Position + 2);
            var distance = layout.TryConstant(statement[far] with { Payload = statement[far].Value - next });
            var isShort = distance is >= sbyte.MinValue and <= sbyte.MaxValue and not 0;
            layout.Add(statement with { Form = isShort ? brief : full });
        });
        Set.Synonym(name + ".B", name + ".S", textOnly: true);
        Set.Synonym(name + ".L", name + ".W", textOnly: true);

        void Go(InstructionBuilder e, Value target, int notTaken)
        {
            if (code == 1)
            {
                Call(e, target, 18);
                return;
            }

            var taken = Holds(e, code);
            Clock(e, taken.Select(Value.Of(10, 64), notTaken));
            e.If(taken, () => e.Branch(Even(e, target)));
        }
    }

    private void AddLoop(int code)
    {
        var (name, when) = Conditions[code];
        const string Counts = "counts a register's low word down and branches unless it reaches -1.";
        var summary = code switch
        {
            0 => "Does nothing: a loop whose exit condition always holds.",
            1 => $"Always {Counts}",
            _ => $"Goes on {when}; otherwise {Counts}",
        };
        Set.Instruction("DB" + name, $"{Dn},{far}", $"0101 {code:4} 11001 {Dn} {far}", summary, e =>
        {
            var done = Holds(e, code);
            var counter = e[Dn].Resize(16);
            Low(e, Dn, Size.Word).Write(e, done.Select(counter, counter - 1));
            Clock(e, done.Select(12, counter.IsZero.Select(Value.Of(14, 64), 10)));
            e.If(!done & !counter.IsZero, () => e.Branch(Even(e, e[far])));
        });
        MaySay(Size.Word, "DB" + name);
    }

    private void AddSet(int code, EffectiveAddress destination)
    {
        var (name, when) = Conditions[code];
        var summary = code switch
        {
            0 => "Sets a byte to $FF.",
            1 => "Sets a byte to zero.",
            _ => $"Sets a byte to $FF {when}, and otherwise to zero.",
        };
        Set.Instruction("S" + name, $"{destination}", $"0101 {code:4} 11 {destination}", summary, e =>
        {
            var holds = Holds(e, code);
            e.Locate(destination).Write(e, holds.Select(Value.Of(0xFF, 8), 0));
            Clock(e, destination.IsIn(e, ModeSet.Register) ? holds.Select(Value.Of(6, 64), 4) : 8 + destination.Time(e));
        });
        MaySay(Size.Byte, "S" + name);
    }

    private void AddJumps()
    {
        var target = Addressing.Operand("target", Size.Long, ModeSet.Control);
        Set.Instruction("JMP", $"{target}", $"0100 1110 11 {target}", "Jumps to the operand's address.", e =>
        {
            e.Branch(Even(e, e.Locate(target).Address));
            Clock(e, 8 + Time(e));
        });
        Set.Instruction("JSR", $"{target}", $"0100 1110 10 {target}", "Pushes the return address and jumps to a subroutine.",
            e => Call(e, e.Locate(target).Address, 16 + Time(e)));
        Set.Instruction("RTS", "", "0100 1110 0111 0101", "Returns from a subroutine.", e =>
        {
            e.Return(Even(e, e.Load(Cpu.Memory, e[Cpu.Sp], 4)));
            e[Cpu.Sp] += 4;
            Clock(e, 16);
        });
        Set.Instruction("RTR", "", "0100 1110 0111 0111", "Pops the condition codes and returns from a subroutine.", e =>
        {
            var codes = e.Load(Cpu.Memory, e[Cpu.Sp], 2);
            e.Return(Even(e, e.Load(Cpu.Memory, e[Cpu.Sp] + 2, 4)));
            e[Cpu.Ccr] = codes.Resize(8);
            e[Cpu.Sp] += 6;
            Clock(e, 20);
        });
        Set.Instruction("NOP", "", "0100 1110 0111 0001", "Does nothing.", e => Clock(e, 4));

        // EASy68K passes over a size on these.
        MaySay(Size.Word, "JMP", "JSR");
        MaySay(Size.Long, "JMP", "JSR");

        int Time(InstructionBuilder e) => target.IsIn(e, ModeSet.Indexed | ModeSet.PcIndexed) ? 6 : target.AddressTime(e) / 2;
    }

    private void Call(InstructionBuilder e, Value target, int cycles)
    {
        Even(e, target);
        Cpu.Push(e, e.Next);
        Clock(e, cycles);
        e.CallRoutine(target);
    }
}
