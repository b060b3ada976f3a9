using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>The FICKELL's instruction table.</summary>
internal sealed class FickellInstructions
{
    private const string LiteralName = "Literal";

    // Any greater power of a number other than 0, 1 or -1 overflows too.
    private const int GreatestExponent = 33;

    private static readonly FaultSite OffPage =
        new(FaultKind.PageFault, address => $"execution cannot go to {Place(address)}, because code runs only on page 0");

    private static readonly FaultSite ByZero = new(FaultKind.DivideByZero, _ => "the divisor is zero");

    private readonly FickellCpu cpu;
    private readonly InstructionSet set;
    private readonly FickellRegisterOperand r;
    private readonly FickellRegisterOperand x;
    private readonly FickellNumber s = new("s", 12, 0, FickellCpu.PageSize - 1, "12-bit number");
    private readonly ModeOperand memory;
    private readonly ModeOperand count;
    private readonly ModeOperand target;

    public FickellInstructions(FickellCpu cpu, InstructionSet set)
    {
        this.cpu = cpu;
        this.set = set;
        r = new("r", cpu.Arithmetic, "the register");
        x = new("x", cpu.Index, "the index register");
        memory = new ModeOperand("memory", 17, Modes(new FickellAddress()), "an address or literal");
        count = new ModeOperand("count", 17, Modes(new FickellAddress { IsAddress = false }), "the number of places", IsNoLiteral);
        target = new ModeOperand("target", 17, Modes(new FickellAddress { IsCode = true }), "the address to go to", IsNoLiteral);
    }

    public void Add()
    {
        Calculate("ADD", "000000", "ADDR", "000101", "Adds {0} to a register.", (_, a, b) => a + b, (a, b) => (long)a + b);
        Calculate("SUB", "000001", "SUBR", "000110", "Subtracts {0} from a register.", (_, a, b) => a - b, (a, b) => (long)a - b);
        Calculate("MPY", "000010", "MPYR", "000111", "Multiplies a register by {0}.", (_, a, b) => a * b, (a, b) => (long)a * b);
        Calculate("DIV", "000011", "DIVR", "001000", "Divides a register by {0}, truncating.", Divide, (a, b) => b == 0 ? 0 : (long)a / b);
        var powerTest = OverflowTest("SQV", (a, b) => BigInteger.Pow(a, Math.Min(b, GreatestExponent)));
        Instruction("SQV", $"{r},{s}", $"000100 {r} ----------- {s}", "Raises a register to a power.", e =>
        {
            Test(e, powerTest, e[r], Value.Of((ulong)e.NumberOf(s), 32));
            e[r] = Power(e[r], e.NumberOf(s));
        });

        WithMemory("ANL", "001001", r, memory, "Takes the bitwise and of a register and a word.", e => e[r] &= Word(e));
        WithMemory("ORL", "001010", r, memory, "Takes the bitwise or of a register and a word.", e => e[r] |= Word(e));
        set.Synonym("ORR", "ORL", textOnly: true);
        WithMemory("ANA", "001011", r, memory, "Sets a register to 1 if neither it nor a word is zero, and else to 0.",
            e => e[r] = (!(e[r].IsZero | Word(e).IsZero)).Resize(32));
        WithMemory("ORA", "001100", r, memory, "Sets a register to 0 if both it and a word are zero, and else to 1.",
            e => e[r] = (!(e[r] | Word(e)).IsZero).Resize(32));

        WithMemory("SRL", "010000", r, count, "Shifts right, filling with zeros.", e => e[r] >>>= AddressOf(e, count));
        WithMemory("SLL", "010001", r, count, "Shifts left, filling with zeros.", e => e[r] <<= AddressOf(e, count));
        WithMemory("SRA", "010010", r, count, "Shifts right, filling with the sign bit.", e => e[r] >>= AddressOf(e, count));
        WithMemory("SLA", "010011", r, count, "Shifts left, filling with the sign bit.",
            e => e[r] = ShiftInSign(e[r], AddressOf(e, count)));
        WithNumber("ROL", "010100", "Rotates left.", (value, bits) => Rotate(value, bits % 32));
        WithNumber("ROR", "010101", "Rotates right.", (value, bits) => Rotate(value, 32 - (bits % 32)));

        AddMoves();
        AddJumps();
        AddControl();
    }

    private static bool IsNoLiteral(Mode mode) => mode.Name != LiteralName;

    private static string Place(ulong address) =>
        address < FickellCpu.MemorySize ? FickellCpu.Describe((long)address) : Numerals.Decimal((int)address);

    private static Value AddressOf(InstructionBuilder e, ModeOperand operand) => e.Locate(operand).Address;

    private static Value Rotate(Value value, long left) => (value << left) | (value >>> (32 - left));

    private static Value ShiftInSign(Value value, Value places) => ((value ^ (value >> 31)) << places) ^ (value >> 31);

    private static Value Divide(IrBuilder e, Value dividend, Value divisor)
    {
        e.FaultIf(divisor.IsZero, ByZero);
        return dividend.DivideSigned(divisor);
    }

    // The exponent is part of the instruction, so the squarings are laid out when it is decoded.
    private static Value Power(Value number, long exponent)
    {
        if (exponent < 2)
        {
            return exponent == 0 ? Value.Of(1, 32) : number;
        }

        var evenPower = Power(number * number, exponent / 2);
        return exponent % 2 == 0 ? evenPower : evenPower * number;
    }

    /// <summary>Makes the service that faults unless an operation's true result fits a word.</summary>
    private static Service OverflowTest(string mnemonic, Func<int, int, BigInteger> exact) => new(mnemonic, (_, a, b) =>
    {
        var result = exact((int)a, (int)b);
        return result >= int.MinValue && result <= int.MaxValue ? 0UL : throw new MachineFault(
            FaultKind.Overflow, $"{mnemonic} overflows: its result does not fit 32 bits (-2147483648 to 2147483647)");
    });

    private static void Test(InstructionBuilder e, Service overflowTest, Value a, Value b)
    {
        if (e.Instruction.IsChecked)
        {
            e.Call(overflowTest, a, b);
        }
    }

    private static void Clear(IrBuilder e, Register[] registers) => Array.ForEach(registers, register => e[register] = 0);

    private ModeTable Modes(FickellAddress address)
    {
        var index = new FickellRegisterOperand("index", cpu.Index, "the index register") { MayBeNone = true };
        var literal = new FickellLiteral();
        return new ModeTable("Operand",
        [
            new Mode("At", $"{address}", $"000 {address}", "an address", e => Location.At(cpu.Memory, e[address])) { IsImplicit = true },
            new Mode("Indexed", $"{address}({index})", $"{index} {address}", "an address plus an index register",
                e => Location.At(cpu.Memory, e[address] + e[index])),
            new Mode(LiteralName, $"={literal}", $"000 {literal}", "a constant that is pooled after the program"),
        ]);
    }

    private void AddMoves()
    {
        WithMemory("LDR", "011000", r, memory, "Loads a register.", e => e[r] = Word(e));
        var negationTest = OverflowTest("LDN", (a, _) => -(long)a);
        WithMemory("LDN", "011001", r, memory, "Loads a register with the negation of a word.", e =>
        {
            var word = Word(e);
            Test(e, negationTest, word, word);
            e[r] = -word;
        });
        WithMemory("STR", "011010", r, memory, "Stores a register.",
            e => e.Store(cpu.Memory, FickellCpu.Checked(e, AddressOf(e, memory)), e[r]));
        WithMemory("CLR", "011011", r, memory, "Clears a register. The address is ignored.", e => e[r] = 0);
        set.Alias("CLR", $"{r}", $"011011 {r} {0:23}", "Clears a register.");
        Instruction("CLRA", "", "011100 --------------------------", "Clears every arithmetic register.", e => Clear(e, cpu.R));
        Instruction("CLRX", "", "011101 --------------------------", "Clears every index register.", e => Clear(e, cpu.Xr));
        WithPair("SWR", "011110", "Exchanges two registers.", (e, other) =>
        {
            // NOP is SWR 0,0, and must not count as a use of R0.
            if (e.IndexOf(r) != e.IndexOf(other))
            {
                (e[r], e[other]) = (e[other], e[r]);
            }
        });
        set.Alias("NOP", "", $"011110 {0:26}", "Does nothing.").Preferred();
        WithMemory("LDX", "111000", x, memory, "Loads an index register.", e => e[x] = Word(e));
        WithMemory("ADDX", "111001", x, memory, "Adds a word to an index register.", e => e[x] += Word(e));
    }

    private void AddJumps()
    {
        JumpIf("JEQ", "100000", r, "Jumps if a register is zero.", e => e[r].IsZero);
        JumpIf("JLT", "100001", r, "Jumps if a register is negative.", e => e[r].IsNegative);
        JumpIf("JGT", "100010", r, "Jumps if a register is above zero.", e => Value.Of(0, 32).LessSigned(e[r]));
        JumpIf("JDR", "100101", r, "Subtracts one from a register, and jumps if that makes it zero.", e => (e[r] -= 1).IsZero);
        JumpIf("JEQX", "100110", x, "Jumps if an index register is zero.", e => e[x].IsZero);
        JumpIf("JNEQX", "100111", x, "Jumps if an index register is not zero.", e => !e[x].IsZero);
        WithMemory("JMP", "100011", r, target, "Jumps. The register is ignored.", e =>
        {
            // A jump to just what an index register holds is how a routine goes back.
            var returns = e.BitsOf(target) is > 0 and var bits && bits % FickellCpu.MemorySize == 0;
            Action<Value> jump = returns ? e.Return : e.Branch;
            jump(Target(e));
        });
        set.Alias("JMP", $"{target}", $"100011 000 {target:16-14} -- {target:13-12} ---- {target:11-0}", "Jumps.");
        WithMemory("JLK", "100100", r, target, "Calls a routine, with the return address in a register.", e =>
        {
            var routine = Target(e);
            e[r] = e.Next;
            e.CallRoutine(routine);
        });
    }

    private void AddControl()
    {
        var first = new FickellNumber("page1", 2, 0, 3, "page");
        var second = new FickellNumber("page2", 2, 0, 3, "page");
        Instruction("SWP", $"{first},{second}", $"111101 ------ {second} {first} ----------------", "Exchanges the contents of two pages.",
            e => e.Call(FickellEnvironment.Swap, e[first], e[second]));

        var level = new FickellNumber("level", 12, 1, 3, "level");
        Instruction("DMP", $"{level}", $"111110 -------------- {level}", "Writes the registers (1), the program's memory (2) or both (3).",
            e => e.Call(FickellEnvironment.Dump, e[level]));

        var code = new FickellNumber("code", 12, 0, FickellCpu.PageSize - 1, "12-bit code");
        Instruction("HLT", $"{code}", $"111111 -------------- {code}", "Halts with a code.", e =>
        {
            e.Call(FickellEnvironment.Halting, e[code]);
            e.Halt();
        });
        set.Alias("HLT", "", $"111111 {0:26}", "Halts with the code 0.");

        // The specification's samples give these two a register, for which their format has no place.
        set.Synthetic("HLT", $"{r},{code}", $"HLT {code}", "Halts with a code. The register is ignored.").TextOnly();
        set.Synthetic("DMP", $"{r},{level}", $"DMP {level}", "Writes a dump. The register is ignored.").TextOnly();

        Transfer("WDV", "101000", "Writes an integer (type 1) or characters (type 2) to the console (device 1) or the disk (device 2).",
            FickellDevices.Write);
        Transfer("RDV", "101001", "Reads an integer (type 1) or characters (type 2) from the console (device 1) or the disk (device 2).",
            FickellDevices.Read);
    }

    private void Transfer(string mnemonic, string opcode, string summary, Action<IMachineState, FickellTransfer> run)
    {
        var device = new FickellNumber("device", 3, 0, 2, "device");
        var type = new FickellNumber("type", 2, 1, 2, "type");
        var length = new FickellNumber("length", 4, 0, 15, "length");
        Pattern bits = $"{opcode} {device} {memory:16-14} {type} {memory:13-12} {length} {memory:11-0}";
        Instruction(mnemonic, $"{device},{memory},{type},{length}", bits, summary, e =>
        {
            var transfer = new FickellTransfer(
                IsDisk: e.NumberOf(device) == FickellDevices.Disk,
                IsInteger: e.NumberOf(type) == 1,
                Length: (int)e.NumberOf(length),
                Address: 0);
            var service = new Service(mnemonic, (state, address, _) =>
            {
                run(state, transfer with { Address = address });
                return 0;
            });
            e.Call(service, FickellCpu.Checked(e, AddressOf(e, memory), transfer.Words));
        });
    }

    private Value Word(InstructionBuilder e) => e.Load(cpu.Memory, FickellCpu.Checked(e, AddressOf(e, memory)));

    private Value Target(InstructionBuilder e)
    {
        var address = AddressOf(e, target);
        e.FaultIf(!address.LessUnsigned(FickellCpu.PageSize) & address.IsNot(FickellCpu.ReturnAddress), OffPage, address);
        return address;
    }

    private void JumpIf(
        string mnemonic, string opcode, RegisterOperand tested, string summary, Func<InstructionBuilder, Value> condition) =>
        WithMemory(mnemonic, opcode, tested, target, summary, e => e.If(condition(e), () => e.Branch(Target(e))));

    private void Calculate(
        string mnemonic, string opcode, string pairMnemonic, string pairOpcode, string summary,
        Func<IrBuilder, Value, Value, Value> operation, Func<int, int, BigInteger> exact)
    {
        var test = OverflowTest(mnemonic, exact);
        var pairTest = OverflowTest(pairMnemonic, exact);
        WithMemory(mnemonic, opcode, r, memory, summary.Replace("{0}", "a word"), e => Apply(e, test, Word(e)));
        WithPair(pairMnemonic, pairOpcode, summary.Replace("{0}", "a second one"), (e, other) => Apply(e, pairTest, e[other]));

        void Apply(InstructionBuilder e, Service overflowTest, Value operand)
        {
            // A constant result, as of SUBR 1,1, needs no test, and so makes no use of the register.
            var result = operation(e, e[r], operand);
            if (!result.IsConstant && e.Instruction.IsChecked)
            {
                // The test leaves compiled code, so it is called only where it will fault.
                var wide = operation(e, e[r].SignExtend(64), operand.SignExtend(64));
                e.If(wide.IsNot(result.SignExtend(64)), () => Test(e, overflowTest, e[r], operand));
            }

            e[r] = result;
        }
    }

    private void WithMemory(
        string mnemonic, string opcode, RegisterOperand register, ModeOperand m, string summary, Action<InstructionBuilder> meaning) =>
        Instruction(mnemonic, $"{register},{m}", $"{opcode} {register} {m:16-14} -- {m:13-12} ---- {m:11-0}", summary, meaning);

    private void WithNumber(string mnemonic, string opcode, string summary, Func<Value, long, Value> operation) =>
        Instruction(mnemonic, $"{r},{s}", $"{opcode} {r} ----------- {s}", summary, e => e[r] = operation(e[r], e.NumberOf(s)));

    private void WithPair(string mnemonic, string opcode, string summary, Action<InstructionBuilder, RegisterOperand> meaning)
    {
        var other = new FickellRegisterOperand("r2", cpu.Arithmetic, "the second register");
        Instruction(mnemonic, $"{r},{other}", $"{opcode} {r} {other} --------------------", summary, e => meaning(e, other));
    }

    private void Instruction(string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
        set.Instruction(mnemonic, syntax, pattern, summary, e =>
        {
            e.FaultIf(!e.Here.LessUnsigned(FickellCpu.PageSize), OffPage, e.Here);
            meaning(e);
        });
}
