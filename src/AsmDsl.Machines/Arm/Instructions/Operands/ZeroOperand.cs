using System.Globalization;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>The zero that a floating-point register is compared with, which is written <c>#0</c> or <c>#0.0</c> and has no bits.</summary>
internal sealed class ZeroOperand() : ImmediateOperand("zero", 0, 0, 0, "zero")
{
    public override string Expected => "#0";

    public override object? Read(Scanner scanner)
    {
        SkipPrefix(scanner);
        if (scanner.Dialect.ReadReal(scanner) is not { } text)
        {
            return null;
        }

        var isZero = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) && real == 0;
        return isZero ? NumberExpr.Zero : NumberExpr.One;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw) => base.Encode(value, out raw) is null
        ? null
        : new Problem(Rules.IllegalOperand, $"{value.Mnemonic} compares with a register or with zero; load this constant into a register");
}
