using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Fickell;

/// <summary>A register, which source writes as a number or an equated label.</summary>
internal sealed class FickellRegisterOperand(string name, RegisterClass registers, string summary)
    : RegisterOperand(name, 3, registers, summary)
{
    /// <summary>Whether 0 may be written, to mean no register.</summary>
    public bool MayBeNone { get; init; }

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadExpression(scanner);

    // The names that dumps and disassembly use are understood too, unless the program has labels of those names.
    public override object Bind(Layout layout, Argument argument)
    {
        if (argument.Value is NameExpr { Name: var written } && layout.Symbols.Find(written)?.Value is null)
        {
            return Class.Find(written, 0, written.Length) ?? base.Bind(layout, argument);
        }

        return base.Bind(layout, argument);
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return FickellNumber.RequireAbsolute(value, "register") ?? (MayBeNone && value.Number == 0 ? null : problem);
    }
}
