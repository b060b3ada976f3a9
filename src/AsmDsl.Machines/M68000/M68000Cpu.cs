using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>The registers and the address space of an MC68000.</summary>
internal sealed class M68000Cpu
{
    public M68000Cpu(byte blank)
    {
        Memory = new MemorySpace(0, "memory", 8, 24) { Alignment = 2, Blank = blank };
        D = Bank('D');
        A = Bank('A');
        X = File.AddFlag("X");
        N = File.AddFlag("N");
        Z = File.AddFlag("Z");
        V = File.AddFlag("V");
        C = File.AddFlag("C");
        Supervisor = File.Add("S", 1, RegisterRole.Hidden);
        Trace = File.Add("T", 1, RegisterRole.Hidden);
        InterruptMask = File.Add("I", 3, RegisterRole.Hidden);
        IdleStackPointer = File.Add("idle stack pointer", 32, RegisterRole.Hidden);
        Cycles = File.Add("cycles", 64, RegisterRole.Hidden);
        Ccr = File.AddView("CCR", 8, ReadCcr, WriteCcr);
        Sr = File.AddView("SR", 16, ReadSr, WriteSr);
        Usp = AddStackPointer("USP", supervisor: 0);
        Ssp = AddStackPointer("SSP", supervisor: 1);

        Data.Add(D);
        Address.Add("SP", 7, Sp).Add(A);
    }

    public MemorySpace Memory { get; }

    public RegisterFile File { get; } = new();

    public RegisterClass Data { get; } = new("DataRegister", "a data register");

    public RegisterClass Address { get; } = new("AddressRegister", "an address register");

    public Register[] D { get; }

    public Register[] A { get; }

    public Register Sp => A[7];

    /// <summary>A7 is always the stack pointer in use, so code reaches it directly. A change of state swaps it with this one.</summary>
    public Register IdleStackPointer { get; }

    public Register X { get; }

    public Register N { get; }

    public Register Z { get; }

    public Register V { get; }

    public Register C { get; }

    public Register Supervisor { get; }

    public Register Trace { get; }

    public Register InterruptMask { get; }

    public Register Cycles { get; }

    public Register Ccr { get; }

    public Register Sr { get; }

    public Register Usp { get; }

    public Register Ssp { get; }

    public void Push(IrBuilder e, Value value)
    {
        var top = e[Sp] - (value.Width / 8);
        e.Store(Memory, top, value);
        e[Sp] = top;
    }

    private Register[] Bank(char letter) => File.AddNumbered(letter.ToString(), 8, 32);

    private Register AddStackPointer(string name, int supervisor) => File.AddView(
        name,
        32,
        e => e[Supervisor].Is(supervisor).Select(e[Sp], e[IdleStackPointer]),
        (e, value) =>
        {
            var isInUse = e[Supervisor].Is(supervisor);
            e[Sp] = isInUse.Select(value, e[Sp]);
            e[IdleStackPointer] = isInUse.Select(e[IdleStackPointer], value);
        });

    private Value ReadCcr(IrBuilder e) => Value.Concat(Value.Of(0, 3), e[X], e[N], e[Z], e[V], e[C]);

    private void WriteCcr(IrBuilder e, Value bits)
    {
        e[X] = bits[4];
        e[N] = bits[3];
        e[Z] = bits[2];
        e[V] = bits[1];
        e[C] = bits[0];
    }

    private Value ReadSr(IrBuilder e) => Value.Concat(e[Trace], Value.False, e[Supervisor], Value.Of(0, 2), e[InterruptMask], ReadCcr(e));

    private void WriteSr(IrBuilder e, Value bits)
    {
        var changesState = e[Supervisor] ^ bits[13];
        var inUse = e[Sp];
        var idle = e[IdleStackPointer];
        e[Sp] = changesState.Select(idle, inUse);
        e[IdleStackPointer] = changesState.Select(inUse, idle);
        e[Trace] = bits[15];
        e[Supervisor] = bits[13];
        e[InterruptMask] = bits.Slice(8, 3);
        WriteCcr(e, bits);
    }
}
