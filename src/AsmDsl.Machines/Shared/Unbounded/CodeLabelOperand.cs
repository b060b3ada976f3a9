using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Shared.Unbounded;

/// <summary>
/// A cell that holds the address of an instruction. Source gives a label; a <c>0x</c> address is read for the sake of disassembly.
/// </summary>
internal sealed class CodeLabelOperand : ValueOperand
{
    public const int AddressBits = 32;

    public CodeLabelOperand()
        : base("target", 64, 0, (1L << AddressBits) - 1, "target") => IsAddress = true;

    public override string Expected => "a label";

    /// <summary>The kind of section that a bound name is a label in, or null if it is a number.</summary>
    public static SectionKind? KindOf(Expr value)
    {
        var definition = value is SymbolExpr use ? (use.Symbol.Definition ?? use.Symbol).Value : value;
        return (definition as PlaceExpr)?.Section.Kind;
    }

    public override object? Read(Scanner scanner)
    {
        var start = scanner.Position;
        if (scanner.LooksAt("0x"))
        {
            return Literals.ReadDigits(scanner, 2, 16);
        }

        var name = scanner.ReadName();
        if (name?.IndexOf("--", StringComparison.Ordinal) is > 0 and var length)
        {
            // Where a name may hold hyphens, two of them start a comment.
            name = name.Substring(0, length);
            scanner.Position = start + length;
        }

        return name is null || scanner.Dialect.IsReservedName(name) ? null : new NameExpr(name, scanner.SpanFrom(start));
    }

    public override object Bind(Layout layout, Argument argument)
    {
        // A name stays a name, so that one that stands for a number can be told from an address.
        var bound = layout.Bind(argument.Value);
        return argument.Value is NameExpr name && bound is NumberExpr ? new SymbolExpr(layout.Symbols.Get(name.Name), name.Span) : bound;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (base.Encode(value, out raw) is { } problem)
        {
            return problem;
        }

        var namesData = value.Source is PlaceExpr or SymbolExpr && KindOf(value.Source) != SectionKind.Code;
        return namesData
            ? new Problem(Rules.IllegalOperand, $"{value.Mnemonic} needs the label of an instruction, but this name stands for data")
            : null;
    }
}
