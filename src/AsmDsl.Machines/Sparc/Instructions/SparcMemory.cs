using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Loads, stores and atomics, each with its twin for an alternate address space.</summary>
internal sealed class SparcMemory(SparcMachine machine, SparcOperands operands) : SparcTable(machine, operands)
{
    private const int Alternate = 0b010000;

    private static readonly (string Synonym, string Mnemonic)[] Synonyms =
    [
        ("ldb", "ldsb"), ("ldh", "ldsh"), ("lduw", "ld"),
        ("stub", "stb"), ("stsb", "stb"), ("stuh", "sth"), ("stsh", "sth"), ("stw", "st"),
    ];

    private readonly ValueOperand asi = ValueOperand.Unsigned("asi", 8, "address space identifier");

    private delegate void Access(InstructionBuilder e, MemorySpace space, Value address);

    public override void Add()
    {
        var stored = Operands.Stored;
        var pair = new RegisterOperand("rd", 5, Cpu.Integer, "the even register of a pair") { Step = 2 };

        Load("ldsb", 0b001001, Rd, "Loads a byte and extends its sign.", (e, space, at) => e[Rd] = e.Load(space, at).SignExtend(32));
        Load("ldsh", 0b001010, Rd, "Loads a halfword and extends its sign.", (e, space, at) => e[Rd] = e.Load(space, at, 2).SignExtend(32));
        Load("ldub", 0b000001, Rd, "Loads an unsigned byte.", (e, space, at) => e[Rd] = e.Load(space, at).Resize(32));
        Load("lduh", 0b000010, Rd, "Loads an unsigned halfword.", (e, space, at) => e[Rd] = e.Load(space, at, 2).Resize(32));
        Load("ld", 0b000000, Rd, "Loads a word.", (e, space, at) => e[Rd] = e.Load(space, at, 4));
        Load("ldd", 0b000011, pair, "Loads two words into a pair of registers.", (e, space, at) =>
        {
            var both = e.Load(space, at, 8);
            e[pair] = both.Slice(32, 32);
            e[Cpu.R[e.IndexOf(pair) + 1]] = both.Resize(32);
        });
        Load("ldstub", 0b001101, Rd, "Loads an unsigned byte and sets it to all ones in memory.", (e, space, at) =>
            Exchange(e, space, at, Value.Of(0xFF, 8)));
        Load("swap", 0b001111, Rd, "Exchanges a register with a word in memory.", (e, space, at) => Exchange(e, space, at, e[Rd]));

        Store("stb", 0b000101, stored, "Stores the low byte of a register.", (e, space, at) => e.Store(space, at, e[stored].Resize(8)));
        Store("sth", 0b000110, stored, "Stores the low halfword of a register.", (e, space, at) =>
            e.Store(space, at, e[stored].Resize(16)));
        Store("st", 0b000100, stored, "Stores a word.", (e, space, at) => e.Store(space, at, e[stored]));
        Store("std", 0b000111, pair, "Stores a pair of registers.", (e, space, at) =>
            e.Store(space, at, Value.Concat(e[pair], e[Cpu.R[e.IndexOf(pair) + 1]])));

        foreach (var (synonym, mnemonic) in Synonyms)
        {
            Set.Synonym(synonym, mnemonic, textOnly: true);
        }

        Set.Instruction("stbar", "", "10 00000 101000 01111 0 -------------",
            "Orders earlier stores before later ones, as they always are here.", _ => { }).SpecialCase();
        Set.Instruction("flush", $"{Address}", $"10 ----- 111011 {Address}",
            "Makes stored code visible to fetches, as it always is here.", _ => { });
        Set.Synonym("iflush", "flush", textOnly: true);
    }

    private void Exchange(InstructionBuilder e, MemorySpace space, Value address, Value stored)
    {
        var loaded = e.Load(space, address, stored.Width / 8);
        e.Store(space, address, stored);
        e[Rd] = loaded.Resize(32);
    }

    private void Load(string mnemonic, int op3, RegisterOperand register, string summary, Access access) =>
        Add(mnemonic, op3, register, $"[{Address}], {register}", $"[{Operands.RegisterAddress}] {asi}, {register}", summary, access);

    private void Store(string mnemonic, int op3, RegisterOperand register, string summary, Access access) =>
        Add(mnemonic, op3, register, $"{register}, [{Address}]", $"{register}, [{Operands.RegisterAddress}] {asi}", summary, access);

    private void Add(string mnemonic, int op3, RegisterOperand register, Syntax plain, Syntax alternate, string summary, Access access)
    {
        var sum = Operands.RegisterAddress;
        Set.Instruction(mnemonic, plain, $"11 {register} {op3:6} {Address}", summary, e => access(e, Cpu.Data, e[Address]));
        Pattern alternateBits = $"11 {register} {op3 | Alternate:6} {sum:9-5} 0 {asi} {sum:4-0}";
        Set.Instruction(mnemonic + "a", alternate, alternateBits, summary + " Privileged: it names the address space.", e =>
        {
            RequireSupervisor(e);
            if (Machine.HasMmu && e.NumberOf(asi) is SparcMmu.FlushAndProbe or SparcMmu.Registers)
            {
                AccessMmu(e, mnemonic, register, e[sum]);
                return;
            }

            // Spaces 8 and 9 are user and supervisor instructions.
            access(e, e.NumberOf(asi) is 8 or 9 ? Cpu.Code : Cpu.Data, e[sum]);
        });
    }

    private void AccessMmu(InstructionBuilder e, string mnemonic, RegisterOperand register, Value address)
    {
        switch (mnemonic)
        {
            case "ld":
                e[register] = e.Call(SparcMmu.Load, address, e[asi], resultWidth: 32);
                break;
            case "st" when e.NumberOf(asi) == SparcMmu.Registers:
                e.Call(SparcMmu.Store, address, e[register]);
                break;
            case "st":
                // A flush has nothing to do, since no translation is cached.
                break;
            default:
                e.Fault(SparcMmu.NeedsWord);
                break;
        }
    }
}
