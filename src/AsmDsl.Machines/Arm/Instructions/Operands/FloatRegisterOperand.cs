using System.Globalization;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// A VFP register. A double's field is that of its low single, since the bit that would reach d16 is the one that makes a single odd.
/// A register that only NEON would take here is refused by name.
/// </summary>
internal sealed class FloatRegisterOperand(string name, RegisterClass registers, string summary, bool isDouble)
    : RegisterOperand(name, 5, registers, summary)
{
    private const int Doubles = 16;

    /// <summary>Notes why the name at the position cannot be used, if it is a register of NEON.</summary>
    public static void RejectNeon(Scanner scanner)
    {
        var start = scanner.Position;
        if (scanner.ReadName()?.ToLowerInvariant() is [var letter, _, ..] name
            && int.TryParse(name.Substring(1), NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            if (letter == 'd' && number is >= Doubles and < 2 * Doubles)
            {
                scanner.Reject(start, $"there is no {name}, as this floating-point unit has d0 to d15", Rules.IllegalOperand);
            }
            else if (letter == 'q')
            {
                scanner.Reject(start, $"{name} makes this an instruction of NEON, which is not supported", Rules.IllegalOperand);
            }
        }

        scanner.Position = start;
    }

    public override int IndexIn(ulong raw) => (int)(isDouble ? raw / 2 : raw);

    public override bool Accepts(ulong raw) => !isDouble || raw % 2 == 0;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        raw *= isDouble ? 2UL : 1;
        return problem;
    }

    public override object? Read(Scanner scanner)
    {
        var register = base.Read(scanner);
        if (register is null)
        {
            RejectNeon(scanner);
        }

        return register;
    }
}
