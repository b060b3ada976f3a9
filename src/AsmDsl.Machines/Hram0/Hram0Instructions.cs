using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Unbounded;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>HRAM0's instruction table. The opcode and each operand take a cell.</summary>
internal sealed class Hram0Instructions(Hram0Cpu cpu, InstructionSet set)
{
    private const int MostCalls = 1 << 24;

    private static readonly FaultSite TooDeep = new(
        FaultKind.StackOverflow,
        _ => $"{Numerals.Decimal(MostCalls)} calls are waiting to return; does a routine call itself without end?");
    private static readonly FaultSite MissingRegister = new(FaultKind.IllegalInstruction, number => DescribeMissing((int)number));
    private static readonly Service CheckLoad = Check("check load", isStore: false);
    private static readonly Service CheckStore = Check("check store", isStore: true);
    private static readonly Service Allocate = new("mal", (machine, size, _) => Hram0Environment.HeapOf(machine).Allocate(size));
    private static readonly Service Free = new("fre", (machine, address, _) =>
    {
        Hram0Environment.HeapOf(machine).Free(address);
        return 0;
    });

    private readonly RegisterOperand first = new("first", 64, cpu.General, "the first register to read");
    private readonly RegisterOperand second = new("second", 64, cpu.General, "the second register to read");
    private readonly RegisterOperand source = new("source", 64, cpu.General, "the register to read");
    private readonly RegisterOperand from = new("address", 64, cpu.General, "the register that holds the address");
    private readonly RegisterOperand size = new("size", 64, cpu.General, "the register that holds the number of words");
    private readonly DataRegister address = new("address", cpu.General, "the register that holds the address");
    private readonly DataRegister result = new("result", cpu.General, "the register for the result");
    private readonly CodeLabelOperand target = new();
    private readonly Hram0Constant value = new();

    public static string DescribeMissing(int number) =>
        $"this machine has no r{number}; to use it, run with the setting registers={number + 1} or more";

    /// <summary>The greatest number of a data register that an instruction names.</summary>
    public static int HighestRegister(DecodedInstruction instruction)
    {
        var highest = 0;
        for (var i = 0; i < instruction.Fields.Length; i++)
        {
            if (instruction.Form.Operands[i] is RegisterOperand)
            {
                highest = Math.Max(highest, (int)instruction.Fields[i].Raw);
            }
        }

        return highest;
    }

    public void Add()
    {
        Add("hlt", "", $"{0:64}", "Stops the machine.",
            e => e.Halt());
        Add("put", $"{value}, {result}", $"{1:64} {value} {result}", "Puts a constant in a register.",
            e => e[result] = e[value]);
        Add("add", $"{first}, {second}, {result}", $"{2:64} {first} {second} {result}", "Adds two registers.",
            e => e[result] = Read(e, first) + Read(e, second));
        Add("sub", $"{first}, {second}, {result}", $"{3:64} {first} {second} {result}", "Subtracts the first register from the second.",
            e => e[result] = Read(e, second) - Read(e, first));
        Add("lod", $"{from}, {result}", $"{4:64} {from} {result}", "Loads the word at the address in a register.",
            e => e[result] = e.Load(cpu.Data, SafeCell(e, Read(e, from), CheckLoad)));
        Add("sto", $"{source}, {address}", $"{5:64} {source} {address}", "Stores a register at the address in another.",
            e => e.Store(cpu.Data, SafeCell(e, e[address], CheckStore), Read(e, source)));
        Add("brn", $"{source}, {target}", $"{6:64} {source} {target}", "Branches if a register is negative.",
            e => e.BranchIf(Read(e, source).IsNegative, e[target]));
        Add("cal", $"{target}", $"{7:64} {target}", "Calls a routine.", e =>
        {
            e.FaultIf(e[cpu.Depth].Is(MostCalls), TooDeep);
            cpu.PushReturn(e, e.Next);
            e.CallRoutine(e[target]);
        });
        Add("ret", "", $"{8:64}", "Returns from the latest call, or stops the machine if there is none.",
            e => e.If(e[cpu.Depth].IsZero, () => e.Halt(), () => e.Return(cpu.PopReturn(e))));
        Add("mal", $"{size}, {result}", $"{9:64} {size} {result}", "Allocates a block of zeros, unless its size is zero or less.", e =>
        {
            var isPositive = Value.Of(0, Bits.Unbounded).LessSigned(Read(e, size));
            e.If(isPositive, () => e[result] = e.Call(Allocate, Read(e, size), resultWidth: Bits.Unbounded));
        });
        Add("fre", $"{address}", $"{10:64} {address}", "Frees the block that starts at the address in a register, if there is one.",
            e => e.Call(Free, e[address]));
    }

    private static Service Check(string name, bool isStore) =>
        new(name, (machine, address, _) => Hram0Environment.HeapOf(machine).Reach(address, isStore));

    private static Value Read(InstructionBuilder e, RegisterOperand register) =>
        e.IndexOf(register) == Hram0Cpu.PcNumber ? e.Next : e[register];

    private void Add(string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
        set.Instruction(mnemonic, syntax, pattern, summary, e =>
        {
            // Only a register beyond the standard machine's costs a check.
            var highest = HighestRegister(e.Instruction);
            if (highest >= Hram0Cpu.StandardRegisters)
            {
                e.FaultIf(!Value.Of((ulong)highest, 32).LessUnsigned(e[cpu.RegisterCount]), MissingRegister, highest);
            }

            meaning(e);
        });

    /// <summary>The cell at an address. A marked one is safe; the heap is asked about any other, and faults if it is not.</summary>
    private Value SafeCell(IrBuilder e, Value at, Service check)
    {
        var isNear = !at.IsNegative & at.LessSigned(FarCells.First);
        var farCell = Value.Of(0, 64);
        e.If(!isNear, () => farCell = e.Call(check, at), CheckUnlessMarked);
        return isNear.Select(at.Resize(64), farCell);

        void CheckUnlessMarked() => e.If(e.Load(cpu.Marks, at.Resize(64)).IsZero, () => e.Call(check, at));
    }

    /// <summary>The last operand of most instructions, which cannot be pc or n.</summary>
    private sealed class DataRegister(string name, RegisterClass registers, string summary) : RegisterOperand(name, 64, registers, summary)
    {
        public override bool Accepts(ulong raw) => raw < Hram0Cpu.MostRegisters;

        public override Problem? Encode(in FieldValue value, out ulong raw)
        {
            var problem = base.Encode(value, out raw);
            if (problem is not null || value.Number >= 0)
            {
                return problem;
            }

            var name = Class.NameOf((int)value.Number);
            var message = $"the last operand of {value.Mnemonic} must be a data register, such as r0, not {name}";
            return new Problem(Rules.IllegalOperand, message);
        }
    }
}
