using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Wi11;

/// <summary>The registers and memory of the Wi11.</summary>
internal sealed class Wi11Cpu
{
    public Wi11Cpu()
    {
        R = File.AddNumbered("R", 8, 16);
        N = File.AddFlag("N");
        Z = File.AddFlag("Z");
        P = File.AddFlag("P");
        General.Add(R);
    }

    public MemorySpace Memory { get; } = new(0, "memory", 16, 16);

    public RegisterFile File { get; } = new();

    public RegisterClass General { get; } = new("Register", "a register");

    public Register[] R { get; }

    public Register N { get; }

    public Register Z { get; }

    public Register P { get; }

    /// <summary>Writes a register and sets the condition codes from the value.</summary>
    public void SetResult(IrBuilder e, Register register, Value value)
    {
        e[register] = value;
        var isNegative = value.IsNegative;
        var isZero = value.IsZero;
        var isPositive = Value.Of(0, 16).LessSigned(value);
        e[N] = isNegative;
        e[Z] = isZero;
        e[P] = isPositive;
    }
}
