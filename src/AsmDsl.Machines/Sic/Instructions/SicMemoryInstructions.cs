using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>The instructions of formats 3 and 4, of which the standard model has the first part.</summary>
internal sealed class SicMemoryInstructions
{
    private const int Word = SicCpu.WordBytes;

    private readonly SicCpu cpu;
    private readonly InstructionSet set;
    private readonly List<(string Prefix, ModeOperand Source, ModeOperand Destination)> formats = [];

    public SicMemoryInstructions(SicCpu cpu, InstructionSet set, ModeTable[] tables)
    {
        this.cpu = cpu;
        this.set = set;
        AddFormat(string.Empty, 18, tables[0]);
        if (tables is [_, var extended])
        {
            AddFormat("+", 26, extended);
        }
    }

    private delegate void Meaning(InstructionBuilder e, Location operand);

    public void AddStandard()
    {
        Move(cpu.A, load: 0x00, store: 0x0C);
        Move(cpu.X, load: 0x04, store: 0x10);
        Move(cpu.L, load: 0x08, store: 0x14);
        Add("LDCH", 0x50, "Loads a byte into the low byte of A.", (e, m) => e[cpu.A] = e[cpu.A].WithLow(Read(e, m, 1)));
        Store("STCH", 0x54, "Stores the low byte of A.", e => e[cpu.A].Resize(8));
        Store("STSW", 0xE8, "Stores the status word.", e =>
        {
            cpu.Supervisor?.Require(e, "STSW");
            return e[cpu.Sw];
        });

        Add("ADD", 0x18, "Adds a word to A.", (e, m) => e[cpu.A] += Read(e, m, Word));
        Add("SUB", 0x1C, "Subtracts a word from A.", (e, m) => e[cpu.A] -= Read(e, m, Word));
        Add("MUL", 0x20, "Multiplies A by a word.", (e, m) => e[cpu.A] *= Read(e, m, Word));
        Add("DIV", 0x24, "Divides A by a word, truncating.", (e, m) => e[cpu.A] = SicCpu.Divide(e, e[cpu.A], Read(e, m, Word)));
        Add("AND", 0x40, "Takes the bitwise and of A and a word.", (e, m) => e[cpu.A] &= Read(e, m, Word));
        Add("OR", 0x44, "Takes the bitwise or of A and a word.", (e, m) => e[cpu.A] |= Read(e, m, Word));
        Add("COMP", 0x28, "Compares A with a word.", (e, m) => cpu.Compare(e, e[cpu.A], Read(e, m, Word)));
        Add("TIX", 0x2C, "Adds one to X, and compares it with a word.", (e, m) =>
        {
            var limit = Read(e, m, Word);
            cpu.Compare(e, e[cpu.X] += 1, limit);
        });

        Jump("JEQ", 0x30, "Jumps if the last comparison found equal.", e => !(e[cpu.Less] | e[cpu.Greater]));
        Jump("JGT", 0x34, "Jumps if the last comparison found greater.", e => e[cpu.Greater]);
        Jump("JLT", 0x38, "Jumps if the last comparison found less.", e => e[cpu.Less]);
        Jump("J", 0x3C, "Jumps. A jump to itself halts.", _ => Value.True);
        Add("JSUB", 0x48, "Calls a routine, with the return address in L.", (e, m) =>
        {
            var target = AddressOf(e, m);
            e[cpu.L] = e.Next;
            cpu.Jump(e, target, e.CallRoutine);
        });
        AddReturn();

        Privileged("TD", 0xE0, "Tests a device: less if it is ready, equal if not.",
            (e, m) => cpu.SetConditionCode(e, e.Call(SicEnvironment.TestDevice, Read(e, m, 1), resultWidth: 1), Value.False));
        Privileged("RD", 0xD8, "Reads a byte from a device into the low byte of A.", (e, m) =>
        {
            var read = e.Call(SicEnvironment.ReadDevice, Read(e, m, 1), resultWidth: 8);
            e[cpu.A] = e[cpu.A].WithLow(read);
        });
        Privileged("WD", 0xDC, "Writes the low byte of A to a device.",
            (e, m) => e.Call(SicEnvironment.WriteDevice, Read(e, m, 1), e[cpu.A].Resize(8)));
    }

    public void AddExtended()
    {
        Move(cpu.B, load: 0x68, store: 0x78);
        Move(cpu.S, load: 0x6C, store: 0x7C);
        Move(cpu.T, load: 0x74, store: 0x84);

        var floats = cpu.Floats;
        Add("LDF", 0x70, "Loads F.", LoadFloat);
        Store("STF", 0x80, "Stores F.", e => e[cpu.F]);
        Float("ADDF", 0x58, "Adds a number to F.", SicFloats.Add);
        Float("SUBF", 0x5C, "Subtracts a number from F.", SicFloats.Subtract);
        Float("MULF", 0x60, "Multiplies F by a number.", SicFloats.Multiply);
        Float("DIVF", 0x64, "Divides F by a number.", SicFloats.Divide);
        Add("COMPF", 0x88, "Compares F with a number.", (e, m) =>
        {
            var left = floats.Read(e);
            var right = ReadFloat(e, m);
            cpu.SetConditionCode(e, SicFloats.IsLess(left, right), SicFloats.IsLess(right, left));
        });

        Privileged("LPS", 0xD0, "Loads SW, PC and the registers from a work area, as to return from an interrupt.",
            (e, m) => cpu.Supervisor!.LoadStatus(e, AddressOf(e, m)));
        Privileged("STI", 0xD4, "Sets the interval timer, in steps.", (e, m) => SicSupervisor.LoadTimer(e, Read(e, m, Word)));
        Add("SSK", 0xEC, "Sets a storage key. Only the supervisor may.", (e, _) => cpu.Supervisor!.Unsupported(e, "SSK", "storage keys"));
    }

    /// <summary>The target address. An immediate operand is one too, where an instruction wants no value.</summary>
    private static Value AddressOf(IrBuilder e, Location operand) => operand.IsInMemory ? operand.Address : operand.Read(e);

    private static string ExtendedName(string mnemonic) => $"{mnemonic[0]}{mnemonic.Substring(1).ToLowerInvariant()}Extended";

    private void AddFormat(string prefix, int width, ModeTable table)
    {
        var source = new ModeOperand("operand", width, table, "an address or value");

        // SicTools stores at the address that the immediate gives.
        var destination = cpu.Model == SicModel.SicTools
            ? source
            : new ModeOperand("operand", width, table, "an address", mode => mode.Name != SicModes.ImmediateName);
        formats.Add((prefix, source, destination));
    }

    private Value Read(IrBuilder e, Location operand, int bytes) =>
        operand.IsInMemory ? cpu.Load(e, operand.Address, bytes) : operand.Read(e).Resize(bytes * 8);

    private Value ReadFloat(IrBuilder e, Location operand) =>
        operand.IsInMemory ? cpu.Floats.Widen(Read(e, operand, SicCpu.FloatBytes)) : SicFloats.FromWord(operand.Read(e));

    private void LoadFloat(IrBuilder e, Location operand)
    {
        if (operand.IsInMemory)
        {
            cpu.Floats.Load(e, Read(e, operand, SicCpu.FloatBytes));
        }
        else
        {
            cpu.Floats.Write(e, ReadFloat(e, operand));
        }
    }

    private void Add(string mnemonic, int opcode, string summary, Meaning meaning, bool stores = false)
    {
        foreach (var (prefix, source, destination) in formats)
        {
            var operand = stores ? destination : source;
            var form = set.Instruction(prefix + mnemonic, $"{operand}", $"{opcode >> 2:6} {operand}", summary,
                e => meaning(e, e.Locate(operand)));
            if (prefix.Length > 0)
            {
                form.Named(ExtendedName(mnemonic));
            }
        }
    }

    private void Privileged(string mnemonic, int opcode, string summary, Meaning meaning) => Add(mnemonic, opcode, summary, (e, m) =>
    {
        cpu.Supervisor?.Require(e, mnemonic);
        meaning(e, m);
    });

    private void AddReturn()
    {
        const string Summary = "Returns to the address in L.";
        set.Instruction("RSUB", "", cpu.IsXe ? "010011 ++ --- 0 ------------" : "010011 -- ---- ------------", Summary, Return);
        if (cpu.IsXe)
        {
            set.Instruction("+RSUB", "", "010011 11 --- 1 --------------------", Summary, Return).Named(ExtendedName("RSUB"));
        }

        void Return(InstructionBuilder e) => cpu.Jump(e, e[cpu.L], e.Return);
    }

    private void Move(Register register, int load, int store)
    {
        Add($"LD{register}", load, $"Loads {register}.", (e, m) => e[register] = Read(e, m, Word));
        Store($"ST{register}", store, $"Stores {register}.", e => e[register]);
    }

    private void Store(string mnemonic, int opcode, string summary, Func<IrBuilder, Value> read) => Add(
        mnemonic,
        opcode,
        summary,
        (e, m) =>
        {
            var value = read(e);
            e.Store(cpu.Memory, cpu.Checked(e, AddressOf(e, m), value.Width / 8), value);
        },
        stores: true);

    private void Jump(string mnemonic, int opcode, string summary, Func<IrBuilder, Value> condition) =>
        Add(mnemonic, opcode, summary, (e, m) =>
        {
            var target = AddressOf(e, m);
            e.If(condition(e), () => cpu.Jump(e, target, e.Branch));
        });

    private void Float(string mnemonic, int opcode, string summary, Intrinsic operation) => Add(mnemonic, opcode, summary, (e, m) =>
    {
        var right = ReadFloat(e, m);
        SicCpu.FaultIfZero(e, operation == SicFloats.Divide ? (right << 1).IsZero : Value.False);
        cpu.Floats.Write(e, Value.Apply(operation, 64, cpu.Floats.Read(e), right));
    });
}
