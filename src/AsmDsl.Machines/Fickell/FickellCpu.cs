using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>The registers and memory of the FICKELL.</summary>
internal sealed class FickellCpu
{
    public const int PageSize = 4096;
    public const int Pages = 4;
    public const int MemorySize = PageSize * Pages;

    /// <summary>Where routines that C# calls return to. It is on no page, so no program gets there by running on.</summary>
    public const int ReturnAddress = 0xFFFF;

    private static readonly FaultSite BadAddress = new(
        FaultKind.InvalidAddress,
        address => $"the address {Numerals.Decimal((int)address)} is outside the four pages (0 to {MemorySize - 1})");

    public FickellCpu()
    {
        R = File.AddNumbered("R", 8, 32);
        Xr = File.AddNumbered("XR", 7, 32, first: 1);
        Arithmetic.Add(R);
        Index.Add(Xr, first: 1);
    }

    public MemorySpace Memory { get; } = new(0, "memory", 32, 16);

    public RegisterFile File { get; } = new();

    public RegisterClass Arithmetic { get; } = new("Register", "a register (0 to 7)");

    public RegisterClass Index { get; } = new("IndexRegister", "an index register (1 to 7)");

    public Register[] R { get; }

    /// <summary>The index registers, from number 1.</summary>
    public Register[] Xr { get; }

    /// <summary>An address as source writes it: the page, and the place on it.</summary>
    public static string Describe(long address) => $"{Numerals.Decimal(address / PageSize)},{Numerals.Decimal(address % PageSize)}";

    /// <summary>An address, once it is known that so many words from it lie in memory.</summary>
    public static Value Checked(IrBuilder e, Value address, int words = 1)
    {
        e.FaultIf(!address.LessUnsigned(MemorySize - words + 1), BadAddress, address);
        return address;
    }
}
