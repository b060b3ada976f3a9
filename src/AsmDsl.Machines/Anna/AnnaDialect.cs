using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Anna;

/// <summary>ANNA source: blanks between operands, <c>&amp;</c> before a label, and no arithmetic.</summary>
internal sealed class AnnaDialect : Dialect
{
    private const string Alias = ".ralias";

    public AnnaDialect(RegisterClass registers, bool isPlus)
    {
        LineComments = ["#"];
        HasBlockComments = isPlus;
        CommasAreOptional = true;
        Operators = [];
        Style = new SourceStyle { Origin = isPlus ? ".org {address}" : null, Cells = ".fill {values}" };
        if (isPlus)
        {
            AddTextDirective(Alias, (parser, _) => ReadAlias(parser, registers));
        }
    }

    public override bool IsNameStart(char c) => c is >= '0' and <= '9' || base.IsNameStart(c);

    public override string? AdviseOnUnknown(string mnemonic)
    {
        if (mnemonic == "halt")
        {
            return "write .halt";
        }

        var isInPlus = mnemonic == Alias || MachineCatalogue.Find("anna-plus")!.Instructions.Find(mnemonic) is not null;
        return isInPlus ? "it belongs to ANNA+, which is the machine anna-plus" : null;
    }

    public override Expr? ReadExpression(Scanner scanner)
    {
        if (scanner.Placeholders?.At(scanner.Current) is not null)
        {
            return base.ReadExpression(scanner);
        }

        var start = scanner.Position;
        var first = scanner.Current;
        var hasPrefix = first is '&' or '+' or '-';
        if (hasPrefix)
        {
            scanner.Position++;
        }

        var value = first == '&' ? ReadAddress(scanner, start) : Literals.ReadCNumber(scanner, leadingZeroIsOctal: false);
        if (value is not null)
        {
            return first == '-' ? UnaryExpr.Of(ExprFunction.Negate, value) : value;
        }

        if (scanner.Position == start && scanner.ReadName() is { } name)
        {
            scanner.Reject(start, $"expected a number or a label, but found '{name}'; a label is written with & before it");
        }

        scanner.Position = start;
        return null;
    }

    // The machine starts at address 0, wherever the first instruction is.
    public override void FinishModule(Layout layout) =>
        layout.Module.Entry = layout.Module.Placements.Count > 0 ? new Argument(NumberExpr.Zero, default) : null;

    /// <summary>Reads a label, or the <c>&amp;0x12</c> with which disassembly gives an address that has none.</summary>
    private static Expr? ReadAddress(Scanner scanner, int start)
    {
        if (scanner.LooksAt("0x") && Literals.ReadDigits(scanner, 2, 16, mayBeName: true) is NumberExpr address)
        {
            // Without its notation, a branch takes the number for an address and not for a distance.
            return new NumberExpr(address.Value);
        }

        return scanner.NameLength() > 0 ? new NameExpr(scanner.ReadName()!, scanner.SpanFrom(start)) : null;
    }

    private static void ReadAlias(SourceParser parser, RegisterClass registers)
    {
        if (parser.Require(new NameOperand("alias", "the alias")) is not { } alias
            || parser.Require(new RegisterOperand("register", 3, registers, "the register")) is not { } register)
        {
            return;
        }

        if (alias.Name[0] is not ('r' or 'R') || registers.Find(alias.Name, 0, alias.Name.Length) is not null)
        {
            var message = $"'{alias.Name}' cannot be an alias, which starts with r and is none of r0 to r7, such as rSP";
            parser.Diagnostics.Report(Rules.Syntax, alias.Span, message);
        }

        parser.RegisterAliases.Set(alias.Name, (RegisterExpr)register.Payload);
    }
}
