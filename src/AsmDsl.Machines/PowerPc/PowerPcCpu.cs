using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The user registers and the memory of a 32-bit PowerPC.</summary>
/// <remarks>
/// Each bit of CR is a flag of its own, and the fields and CR itself are views. So a branch reads just the bit that it tests, and
/// compiled code makes one comparison of it and the compare that set it. The manuals number bits from the most significant.
/// </remarks>
internal sealed class PowerPcCpu
{
    /// <summary>The bits of a field of CR.</summary>
    public const int Less = 0, Greater = 1, Equal = 2, Summary = 3;

    public static readonly string[] BitNames = ["lt", "gt", "eq", "so"];

    public PowerPcCpu()
    {
        R = File.AddNumbered("r", 32, 32);
        Lr = File.Add("lr", 32, RegisterRole.Control);

        // Like a general register it holds nothing until written, and checked runs follow what is unset through it.
        Ctr = File.Add("ctr", 32);
        for (var bit = 0; bit < CrBits.Length; bit++)
        {
            CrBits[bit] = File.AddFlag($"cr{Numerals.Decimal(bit / 4)}.{BitNames[bit % 4]}");
        }

        for (var field = 0; field < CrFields.Length; field++)
        {
            CrFields[field] = AddCrView($"cr{Numerals.Decimal(field)}", 4 * field, 4);
        }

        Cr = AddCrView("cr", 0, 32);

        // Every compare copies SO, so unlike a flag it has a value from the start.
        So = File.Add("so", 1, RegisterRole.Control);
        Ov = File.AddFlag("ov");
        Ca = File.AddFlag("ca");
        ByteCount = File.Add("byte count", 7, RegisterRole.Hidden);
        Xer = File.AddView("xer", 32, ReadXer, WriteXer);
        Reservation = File.Add("reservation", 33, RegisterRole.Hidden);
        Fpu = new PowerPcFpu(File);

        Integer.Add(R).Add("sp", 1);
        Integer.AddUnlisted("rtoc", 2);
        Float.Add(Fpu.F);
        Field.Add(CrFields);
        Bit.Add(CrBits);
        NamedClasses = [Integer, Float, Field];
        foreach (var registers in NamedClasses)
        {
            foreach (var (name, number) in registers.Names)
            {
                registers.AddUnlisted("%" + name, number);
            }
        }
    }

    public MemorySpace Memory { get; } = new(0, "memory", 8, 32);

    public RegisterFile File { get; } = new();

    public PowerPcFpu Fpu { get; }

    public RegisterClass Integer { get; } = new("Register", "a register");

    public RegisterClass Float { get; } = new("FloatRegister", "a floating-point register");

    public RegisterClass Field { get; } = new("ConditionField", "a field of the condition register");

    public RegisterClass Bit { get; } = new("ConditionBit", "a bit of the condition register");

    public Register[] R { get; }

    public Register Sp => R[1];

    public Register Lr { get; }

    public Register Ctr { get; }

    public Register[] CrBits { get; } = new Register[32];

    public Register[] CrFields { get; } = new Register[8];

    public Register Cr { get; }

    public Register So { get; }

    public Register Ov { get; }

    public Register Ca { get; }

    public Register Xer { get; }

    /// <summary>A one above the address that lwarx has reserved, or zero.</summary>
    public Register Reservation { get; }

    /// <summary>The part of XER that only the string instructions use.</summary>
    private Register ByteCount { get; }

    /// <summary>The classes whose registers have names in source.</summary>
    private RegisterClass[] NamedClasses { get; }

    /// <summary>The register of any class that a word names.</summary>
    public RegisterExpr? Find(string word) =>
        NamedClasses.Select(registers => registers.Find(word, 0, word.Length)).FirstOrDefault(found => found is not null);

    /// <summary>Sets a field of CR from the order of two values.</summary>
    public void Compare(IrBuilder e, int field, Value a, Value b, bool isSigned)
    {
        e[CrBits[(4 * field) + Less]] = isSigned ? a.LessSigned(b) : a.LessUnsigned(b);
        e[CrBits[(4 * field) + Greater]] = isSigned ? b.LessSigned(a) : b.LessUnsigned(a);
        e[CrBits[(4 * field) + Equal]] = a.Is(b);
        e[CrBits[(4 * field) + Summary]] = e[So];
    }

    private Register AddCrView(string name, int first, int width)
    {
        return File.AddView(name, width, e => Value.Concat([.. CrBits.Skip(first).Take(width).Select(bit => e[bit])]), Write);

        void Write(IrBuilder e, Value bits)
        {
            for (var i = 0; i < width; i++)
            {
                e[CrBits[first + i]] = bits[width - 1 - i];
            }
        }
    }

    private Value ReadXer(IrBuilder e) => Value.Concat(e[So], e[Ov], e[Ca], Value.Of(0, 22), e[ByteCount]);

    private void WriteXer(IrBuilder e, Value xer)
    {
        e[So] = xer[31];
        e[Ov] = xer[30];
        e[Ca] = xer[29];
        e[ByteCount] = xer.Resize(7);
    }
}
