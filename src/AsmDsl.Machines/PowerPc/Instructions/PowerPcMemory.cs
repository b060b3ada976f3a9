using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Loads, stores, reservations and the cache.</summary>
internal sealed class PowerPcMemory(PowerPcMachine machine) : PowerPcTable(machine)
{
    private const int CacheLine = 32;

    private delegate void Access(InstructionBuilder e, Value address);

    private MemorySpace Memory => Cpu.Memory;

    public override void Add()
    {
        var frt = Operands.Frt;
        var frs = Operands.Frs;
        Family("lwz", 32, Rt, "Loads a word.", (e, at) => e[Rt] = e.Load(Memory, at, 4));
        Family("lbz", 34, Rt, "Loads an unsigned byte.", (e, at) => e[Rt] = e.Load(Memory, at).Resize(32));
        Family("lhz", 40, Rt, "Loads an unsigned halfword.", (e, at) => e[Rt] = e.Load(Memory, at, 2).Resize(32));
        Family("lha", 42, Rt, "Loads a halfword and extends its sign.", (e, at) => e[Rt] = e.Load(Memory, at, 2).SignExtend(32));
        Family("stw", 36, Rs, "Stores a word.", (e, at) => e.Store(Memory, at, e[Rs]));
        Family("stb", 38, Rs, "Stores the low byte of a register.", (e, at) => e.Store(Memory, at, e[Rs].Resize(8)));
        Family("sth", 44, Rs, "Stores the low halfword of a register.", (e, at) => e.Store(Memory, at, e[Rs].Resize(16)));
        Family("lfs", 48, frt, "Loads a single, as a double.", (e, at) => e[frt] = FloatUnit.Widen(e.Load(Memory, at, 4)));
        Family("lfd", 50, frt, "Loads a double.", (e, at) => e[frt] = e.Load(Memory, at, 8));
        Family("stfs", 52, frs, "Stores a single, without rounding.", (e, at) => e.Store(Memory, at, FloatUnit.Narrow(e[frs])));
        Family("stfd", 54, frs, "Stores a double.", (e, at) => e.Store(Memory, at, e[frs]));

        Displaced("lmw", 46, Rt, "Loads the registers from rt to r31.", (e, at) =>
            ForEach(e.IndexOf(Rt), at, (register, word) => e[register] = e.Load(Memory, word, 4)));
        Displaced("stmw", 47, Rs, "Stores the registers from rs to r31.", (e, at) =>
            ForEach(e.IndexOf(Rs), at, (register, word) => e.Store(Memory, word, e[register])));

        Indexed("lwbrx", 534, Rt, "Loads a word with its bytes reversed.", (e, at) => e[Rt] = Reverse(e.Load(Memory, at, 4)));
        Indexed("lhbrx", 790, Rt, "Loads a halfword with its bytes reversed.", (e, at) =>
            e[Rt] = Reverse(e.Load(Memory, at, 2)).Resize(32));
        Indexed("stwbrx", 662, Rs, "Stores a word with its bytes reversed.", (e, at) => e.Store(Memory, at, Reverse(e[Rs])));
        Indexed("sthbrx", 918, Rs, "Stores a halfword with its bytes reversed.", (e, at) => e.Store(Memory, at, Reverse(e[Rs].Resize(16))));
        Indexed("stfiwx", 983, frs, "Stores the low word of a floating-point register.", (e, at) => e.Store(Memory, at, e[frs].Resize(32)));
        Indexed("lwarx", 20, Rt, "Loads a word, and reserves it for stwcx.", LoadAndReserve);
        Dotted(Indexed("stwcx.", 150, Rs, "Stores a word if it is reserved, and sets cr0's eq if it was.", StoreIfReserved, rc: 1));

        Cache("dcbz", 1014, "Clears the 32-byte block that holds an address.", ClearBlock);
        Cache("dcbf", 86, "Writes a block back and drops it from the cache, which changes nothing here.");
        Cache("dcbst", 54, "Writes a block back from the cache, which changes nothing here.");
        Cache("dcbt", 278, "Says that a block will be loaded soon.");
        Cache("dcbtst", 246, "Says that a block will be stored to soon.");
        Cache("icbi", 982, "Makes stored code visible to fetches, as it always is here.");

        Set.Instruction("sync", "", $"011111 ----- 00000 00000 {598:10} 0", "Waits for earlier accesses, which are done here.", _ => { });
        Set.Alias("lwsync", "", $"011111 00001 00000 00000 {598:10} 0", "Orders accesses, as they always are here.").Preferred();
        Set.Instruction("eieio", "", $"011111 {0:15} {854:10} 0", "Orders accesses to devices, as they always are here.", _ => { });
        Set.Instruction("isync", "", $"010011 {0:15} {150:10} 0", "Waits for earlier instructions, which are done here.", _ => { });
    }

    private static Value Reverse(Value value) => Value.Concat([.. Enumerable.Range(0, value.Width / 8).Select(i => value.Slice(8 * i, 8))]);

    private void ForEach(int first, Value address, Action<Register, Value> move)
    {
        for (var i = first; i < Cpu.R.Length; i++)
        {
            move(Cpu.R[i], address + (4 * (i - first)));
        }
    }

    private void LoadAndReserve(InstructionBuilder e, Value address)
    {
        e.FaultIf((address & 3).IsNot(0), PowerPcFaults.MisalignedReservation, address);
        e[Rt] = e.Load(Memory, address, 4);
        e[Cpu.Reservation] = Value.Concat(Value.True, address);
    }

    private void StoreIfReserved(InstructionBuilder e, Value address)
    {
        e.FaultIf((address & 3).IsNot(0), PowerPcFaults.MisalignedReservation, address);
        var isReserved = e[Cpu.Reservation].Is(Value.Concat(Value.True, address));
        e.If(isReserved, () => e.Store(Memory, address, e[Rs]));
        e[Cpu.CrFields[0]] = Value.Concat(Value.Of(0, 2), isReserved, e[Cpu.So]);
        e[Cpu.Reservation] = 0;
    }

    private void ClearBlock(InstructionBuilder e, Value address)
    {
        for (var offset = 0; offset < CacheLine; offset += 8)
        {
            e.Store(Memory, (address & -CacheLine) + offset, Value.Of(0, 64));
        }
    }

    /// <summary>Adds the four forms of an access: displaced or indexed (x), each with or without an update (u) of the base.</summary>
    private void Family(string mnemonic, int opcode, RegisterOperand register, string summary, Access access)
    {
        const string Updates = " Puts the address in the base register.";
        var xo = 23 + (32 * (opcode - 32));
        var address = Operands.UpdatedAddress;
        var ra = Operands.UpdatedBase;
        Displaced(mnemonic, opcode, register, summary, access);
        Indexed(mnemonic + "x", xo, register, summary, access);
        Set.Instruction(mnemonic + "u", $"{register}, {address}", $"{opcode + 1:6} {register} {address}", summary + Updates, e =>
            Update(e, Cpu.R[e.BitsOf(address) >> 16], e[address]));
        Set.Instruction(mnemonic + "ux", $"{register}, {ra}, {Rb}", $"011111 {register} {ra} {Rb} {xo + 32:10} 0", summary + Updates, e =>
            Update(e, e.RegisterOf(ra), e[ra] + e[Rb]));

        void Update(InstructionBuilder e, Register updated, Value at)
        {
            if (register == Rt && e.RegisterOf(Rt) == updated)
            {
                e.Fault(PowerPcFaults.LoadsItsBase);
                return;
            }

            access(e, at);
            e[updated] = at;
        }
    }

    private void Displaced(string mnemonic, int opcode, RegisterOperand register, string summary, Access access)
    {
        var address = Operands.Address;
        Set.Instruction(mnemonic, $"{register}, {address}", $"{opcode:6} {register} {address}", summary, e => access(e, e[address]));
    }

    private Form Indexed(string mnemonic, int xo, RegisterOperand register, string summary, Access access, int rc = 0)
    {
        var ra = Operands.Base;
        return Set.Instruction(mnemonic, $"{register}, {ra}, {Rb}", $"011111 {register} {ra} {Rb} {xo:10} {rc:1}", summary, e =>
            access(e, ra.Read(e) + e[Rb]));
    }

    private void Cache(string mnemonic, int xo, string summary, Access? access = null)
    {
        var ra = Operands.Base;
        Set.Instruction(mnemonic, $"{ra}, {Rb}", $"011111 ----- {ra} {Rb} {xo:10} 0", summary, e => access?.Invoke(e, ra.Read(e) + e[Rb]));
    }
}
