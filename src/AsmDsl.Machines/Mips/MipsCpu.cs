using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>The registers and memory of a MIPS32 processor with coprocessors 0 and 1.</summary>
internal sealed class MipsCpu
{
    private const string Names = "zero at v0 v1 a0 a1 a2 a3 t0 t1 t2 t3 t4 t5 t6 t7 s0 s1 s2 s3 s4 s5 s6 s7 t8 t9 k0 k1 gp sp fp ra";

    // The rounding mode, and the exception flags, enables and causes.
    private const int ModeBits = 18;

    private readonly Register mode;

    public MipsCpu(bool isMars)
    {
        IsMars = isMars;
        Memory = new MemorySpace(0, "memory", 8, 32) { IsBigEndian = false, Alignment = isMars ? 8 : 4 };
        R = Array.ConvertAll(Names.Split(' '), name => File.Add("$" + name, 32, name == "zero" ? RegisterRole.Zero : RegisterRole.General));
        Hi = File.Add("hi", 32, RegisterRole.Control);
        Lo = File.Add("lo", 32, RegisterRole.Control);
        Integer.Add(R).Add("$s8", 30);
        for (var i = 0; i < F.Length; i++)
        {
            F[i] = File.Add($"$f{i}", 32, RegisterRole.Float);
            Integer.Add($"${i}", i);
        }

        for (var i = 0; i < Conditions.Length; i++)
        {
            Conditions[i] = File.AddFlag($"fcc{i}");
        }

        mode = File.Add("floating-point mode", ModeBits, RegisterRole.Hidden);
        Float.Add(F);
        Control.Add("$fcsr", 31, File.AddView("$fcsr", 32, ReadStatus, WriteStatus)).Add("$31", 31);
        Control.Add("$25", 25, File.AddView("$fccr", 32, ReadConditions, WriteConditions)).Add("$fccr", 25);

        BadAddress = AddSystem("$badvaddr", 8);
        Status = AddSystem("$status", 12);
        Cause = AddSystem("$cause", 13);
        Epc = AddSystem("$epc", 14);
        for (var i = 0; i < R.Length; i++)
        {
            AddNumber(Coprocessor0, i);
            AddNumber(Control, i);
            Coprocessor0.AddUnlisted(R[i].Name, i);
        }
    }

    /// <summary>Whether it does as MARS does, and not as SPIM does, where the two differ.</summary>
    public bool IsMars { get; }

    /// <summary>In SPIM a double needs only the alignment of a word.</summary>
    public MemorySpace Memory { get; }

    public RegisterFile File { get; } = new();

    public RegisterClass Integer { get; } = new("Register", "a register");

    public RegisterClass Float { get; } = new("FloatRegister", "a floating-point register");

    public RegisterClass Control { get; } = new("ControlRegister", "a floating-point control register, such as $31");

    public RegisterClass Coprocessor0 { get; } = new("SystemRegister", "a register of coprocessor 0, such as $13");

    public Register[] R { get; }

    public Register[] F { get; } = new Register[32];

    /// <summary>The flags that floating-point comparisons set.</summary>
    public Register[] Conditions { get; } = new Register[8];

    public Register Hi { get; }

    public Register Lo { get; }

    public Register BadAddress { get; }

    public Register Status { get; }

    public Register Cause { get; }

    public Register Epc { get; }

    public Register V0 => R[2];

    public Register A0 => R[4];

    public Register A1 => R[5];

    public Register A2 => R[6];

    public Register Gp => R[28];

    public Register Sp => R[29];

    public Register Ra => R[31];

    private static int BitOf(int condition) => condition == 0 ? 23 : 24 + condition;

    private static void AddNumber(RegisterClass registers, int number)
    {
        if (!registers.Contains(number))
        {
            registers.Add("$" + Numerals.Decimal(number), number);
        }
    }

    /// <summary>SPIM and MARS know it only by its number, so that is what a disassembly shows.</summary>
    private Register AddSystem(string name, int number)
    {
        var register = File.Add(name, 32, RegisterRole.Control);
        Coprocessor0.Add("$" + Numerals.Decimal(number), number, register).Add(name, number);
        return register;
    }

    private Value ReadConditions(IrBuilder e) => Conditions.Select((flag, i) => e[flag].Resize(32) << i).Aggregate((all, bit) => all | bit);

    private void WriteConditions(IrBuilder e, Value flags)
    {
        for (var i = 0; i < Conditions.Length; i++)
        {
            e[Conditions[i]] = flags[i];
        }
    }

    private Value ReadStatus(IrBuilder e) =>
        Conditions.Select((flag, i) => e[flag].Resize(32) << BitOf(i)).Aggregate(e[mode].Resize(32), (all, bit) => all | bit);

    private void WriteStatus(IrBuilder e, Value status)
    {
        e[mode] = status.Resize(ModeBits);
        for (var i = 0; i < Conditions.Length; i++)
        {
            e[Conditions[i]] = status[BitOf(i)];
        }
    }
}
