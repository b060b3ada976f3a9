using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Gnu;

/// <summary>What the Unix assemblers share, as GNU as reads it.</summary>
internal class GnuDialect : Dialect
{
    private static readonly StringOperand FileName = new("file", "the file to include");

    public GnuDialect()
    {
        WholeLineComments = "#";
        HasBlockComments = true;
        StatementSeparator = ';';
        HasNumericLabels = true;
        AssignmentDirective = ".set";
        HereSymbol = '.';

        // Shifts rank with multiplication, and the bitwise operators bind tighter than addition.
        Operators =
        [
            new("+", 4, ExprOperator.Add), new("-", 4, ExprOperator.Subtract),
            new("*", 6, ExprOperator.Multiply), new("/", 6, ExprOperator.Divide), new("%", 6, ExprOperator.Remainder),
            new("<<", 6, ExprOperator.ShiftLeft), new(">>", 6, ExprOperator.ShiftRight),
            .. OperatorSyntax.Comparisons(ordering: 3, equality: 3, truth: -1),
            .. OperatorSyntax.Logical(both: 2, either: 1),
            new("&", 5, ExprOperator.And), new("^", 5, ExprOperator.Xor), new("|", 5, ExprOperator.Or),
        ];

        AddTextDirective(".include", (parser, _) =>
        {
            if (parser.Require(FileName) is { } file)
            {
                parser.Include(System.Text.Encoding.UTF8.GetString(file.Bytes), file.Span);
            }
        });
    }

    public override bool IsNameStart(char c) => c is '.' or '$' || base.IsNameStart(c);

    public override Expr? ReadConstant(Scanner scanner)
    {
        // The closing quote of a character may be left out.
        if (scanner.Current == '\'' && scanner.Peek(1) is >= ' ' and <= '~' and not ('\\' or '\'') and var character
            && scanner.Peek(2) != '\'' && !IsNamePart(scanner.Peek(2)))
        {
            scanner.Position += 2;
            return new NumberExpr(character);
        }

        return Literals.ReadCNumber(scanner, leadingZeroIsOctal: true) ?? Literals.ReadCharacter(scanner);
    }

    public override void StartFirstSection(Layout layout) => layout.UseSection(".text", SectionKind.Code);
}
