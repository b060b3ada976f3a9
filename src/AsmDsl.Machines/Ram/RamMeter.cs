using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ram;

/// <summary>
/// Counts the registers used, and the logarithmic cost: a command costs the lengths in bits of the integers that it handles.
/// </summary>
internal sealed class RamMeter(IMachineState machine, RamInstructions table)
{
    private readonly HashSet<BigInteger> used = [];
    private long cost;

    public IEnumerable<(string Name, string Value)> Figures =>
        [("logarithmic cost", Numerals.Decimal(cost)), ("registers used", Numerals.Decimal(used.Count))];

    /// <summary>Charges for an integer's length.</summary>
    public void Charge(BigInteger value) => cost += BitLength(value);

    /// <summary>Charges for a command that is about to run. READ adds its input when it has it.</summary>
    public void Charge(DecodedInstruction instruction)
    {
        switch (instruction.Form.Mnemonic)
        {
            case "JUMP" or "HALT":
                cost++;
                return;
            case "JGTZ" or "JZERO":
                Charge(Contents(0));
                return;
            case "LOAD":
                used.Add(0);
                break;
            case "READ" or "WRITE":
                break;
            default:
                Charge(Contents(0));
                break;
        }

        var field = instruction.Fields[0];
        var number = machine.DecodeInteger(field.Parts![0].Raw);
        Charge(number);
        if (field.Mode == table.Literal)
        {
            return;
        }

        if (field.Mode == table.Indirect)
        {
            number = Contents(number);
            Charge(number);
        }

        // A register that is overwritten counts as used, but its old contents cost nothing.
        var contents = Contents(number);
        if (instruction.Form.Mnemonic is not ("STORE" or "READ"))
        {
            Charge(contents);
        }
    }

    /// <summary>The bits in an integer's magnitude, or 1 for zero.</summary>
    private static long BitLength(BigInteger value)
    {
        var bytes = BigInteger.Abs(value).ToByteArray();
        var length = (bytes.Length - 1) * 8L;
        for (var top = bytes[bytes.Length - 1]; top != 0; top >>= 1)
        {
            length++;
        }

        return Math.Max(1, length);
    }

    /// <summary>Reads a register, and counts it as used.</summary>
    private BigInteger Contents(BigInteger number)
    {
        if (number.Sign >= 0)
        {
            used.Add(number);
        }

        return RamEnvironment.Of(machine).Contents(machine, number);
    }
}
