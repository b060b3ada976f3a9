using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>A register of one class.</summary>
internal class RegisterOperand(string name, int width, RegisterClass registers, string summary) : Operand(name, width, summary)
{
    public RegisterClass Class { get; } = registers;

    /// <summary>The register's number must be a multiple of this, as for the first of a pair.</summary>
    public int Step { get; init; } = 1;

    /// <summary>Whether a symbol whose value is a register's number may stand for the register.</summary>
    public bool AllowsSymbols { get; init; }

    public override string Expected => Class.Expected;

    public override object? Read(Scanner scanner) => scanner.ReadRegister(Class) ?? ReadNumber(scanner);

    public override bool Accepts(ulong raw) => Class.Contains(IndexIn(raw)) && IndexIn(raw) % Step == 0;

    /// <summary>The number of the register that a field names.</summary>
    public virtual int IndexIn(ulong raw) => (int)raw;

    /// <summary>How disassembly writes a field.</summary>
    public virtual string NameIn(ulong raw) => Class.NameOf(IndexIn(raw));

    public virtual Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        if (value.Source is not RegisterExpr && !IsRegisterNumber(value.Number))
        {
            return new Problem(Rules.OutOfRange, $"{Numerals.Decimal(value.Number)} is not the number of {Class.Expected}");
        }

        if (value.Number % Step == 0)
        {
            return null;
        }

        var written = Class.NameOf((int)value.Number);
        var aligned = Class.NameOf((int)(value.Number / Step * Step));
        return new Problem(
            Rules.IllegalOperand,
            $"{value.Mnemonic} uses {Step} registers in a row, so the number of the first must be a multiple of {Step}; "
            + $"use {aligned}, not {written}");
    }

    private Expr? ReadNumber(Scanner scanner)
    {
        if (scanner.Dialect.RegistersAreNumbers)
        {
            return scanner.Dialect.ReadExpression(scanner);
        }

        return AllowsSymbols ? scanner.Dialect.ReadExpression(scanner) as NameExpr : null;
    }

    private bool IsRegisterNumber(long number) => number is >= 0 and <= int.MaxValue && Class.Contains((int)number);
}
