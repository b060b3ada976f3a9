using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The registers and memory of a 32-bit ARM processor in user mode, with its floating-point unit.</summary>
internal sealed class ArmCpu
{
    public const int SpNumber = 13, LrNumber = 14, PcNumber = 15;

    /// <summary>How far past its own address an instruction finds pc.</summary>
    public const int PcOffset = 8;

    private const ulong UserMode = 0x10;

    public ArmCpu()
    {
        R = [.. File.AddNumbered("r", SpNumber, 32), File.Add("sp", 32), File.Add("lr", 32)];
        N = File.AddFlag("N");
        Z = File.AddFlag("Z");
        C = File.AddFlag("C");
        V = File.AddFlag("V");
        Saturated = File.Add("Q", 1, RegisterRole.Hidden);
        Exclusive = File.Add("exclusive", 33, RegisterRole.Hidden);
        Cpsr = File.AddView("cpsr", 32, ReadCpsr, WriteCpsr);
        Fpu = new ArmFpu(File);

        Integer.Add(R).Add("pc", PcNumber);
        Integer.Add("r13", SpNumber).Add("r14", LrNumber).Add("r15", PcNumber);
        Integer.Add("sb", 9).Add("sl", 10).Add("fp", 11).Add("ip", 12);
        for (var i = 0; i < 4; i++)
        {
            Integer.AddUnlisted("a" + Numerals.Decimal(i + 1), i);
        }

        for (var i = 0; i < 8; i++)
        {
            Integer.AddUnlisted("v" + Numerals.Decimal(i + 1), 4 + i);
        }
    }

    public MemorySpace Memory { get; } = new(0, "memory", 8, 32) { IsBigEndian = false };

    public RegisterFile File { get; } = new();

    /// <summary>r0 to r15. Number 15 has no register, because an instruction knows pc from its own address.</summary>
    public RegisterClass Integer { get; } = new("Register", "a register");

    /// <summary>r0 to r14, by number.</summary>
    public Register[] R { get; }

    public Register Ip => R[12];

    public Register Sp => R[SpNumber];

    public Register Lr => R[LrNumber];

    public Register N { get; }

    public Register Z { get; }

    public Register C { get; }

    public Register V { get; }

    /// <summary>The Q flag, which an overflow in a multiplication of halves sets and only msr clears.</summary>
    public Register Saturated { get; }

    /// <summary>The address of the last exclusive load, with a bit above it that is set until a store or clrex.</summary>
    public Register Exclusive { get; }

    public Register Cpsr { get; }

    public ArmFpu Fpu { get; }

    private Value ReadCpsr(IrBuilder e) => Value.Concat(e[N], e[Z], e[C], e[V], e[Saturated], Value.Of(UserMode, 27));

    private void WriteCpsr(IrBuilder e, Value cpsr)
    {
        e[N] = cpsr[31];
        e[Z] = cpsr[30];
        e[C] = cpsr[29];
        e[V] = cpsr[28];
        e[Saturated] = cpsr[27];
    }
}
