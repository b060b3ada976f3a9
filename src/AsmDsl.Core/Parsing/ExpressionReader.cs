using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Parsing;

/// <summary>
/// Reads the longest expression at a position, by precedence climbing. An operator with no value after it is left unread, as in
/// <c>4 + %o0</c>.
/// </summary>
internal static class ExpressionReader
{
    public static Expr? Read(Scanner scanner)
    {
        scanner.DeadEnd = -1;
        return ReadBinary(scanner, 0, 0);
    }

    /// <summary>Reads values joined by operators whose precedence is at least <paramref name="weakest"/>.</summary>
    private static Expr? ReadBinary(Scanner scanner, int weakest, int depth)
    {
        scanner.SkipBlanks();
        var start = scanner.Position;
        var left = ReadUnary(scanner, depth);
        while (left is not null && scanner.Current is not (',' or '\n' or ']'))
        {
            var end = scanner.Position;
            var op = end == scanner.DeadEnd ? null : ReadOperator(scanner);
            if (op is null || op.Precedence < weakest)
            {
                scanner.Position = end;
                break;
            }

            if (ReadBinary(scanner, op.Precedence + 1, depth + 1) is not { } right)
            {
                scanner.DeadEnd = end;
                scanner.Position = end;
                break;
            }

            left = BinaryExpr.Of(op.Operator, left, right, scanner.SpanFrom(start));
            if (left.Depth > Limits.ExpressionDepth)
            {
                return TooDeep(scanner, start);
            }
        }

        return left;
    }

    private static OperatorSyntax? ReadOperator(Scanner scanner)
    {
        var followsBlank = Scanner.IsBlank(scanner.Current);
        scanner.SkipBlanks();
        if (!scanner.Is(CharacterClass.OperatorStart))
        {
            return null;
        }

        foreach (var op in scanner.Dialect.Operators)
        {
            if (scanner.Current != op.Text[0] || !scanner.LooksAt(op.Text))
            {
                continue;
            }

            // Without commas, "1 -2" is two values.
            var isSign = followsBlank && scanner.Dialect.CommasAreOptional && !Scanner.IsBlank(scanner.Peek(op.Text.Length));
            if (isSign || scanner.CommentMarkerLength() > 0 || scanner.AtBlockComment)
            {
                return null;
            }

            scanner.Position += op.Text.Length;
            return op;
        }

        return null;
    }

    private static Expr? ReadUnary(Scanner scanner, int depth)
    {
        scanner.SkipBlanks();
        var start = scanner.Position;
        var first = scanner.Current;
        if (depth > Limits.ExpressionDepth)
        {
            return TooDeep(scanner, start);
        }

        if (scanner.Dialect.ReadConstant(scanner) is { } constant)
        {
            return constant;
        }

        // Where a name may start with a digit, a number that is too long must not pass for one.
        if (scanner.Malformed is { } malformed && malformed.Problem.Rule == Rules.LimitExceeded)
        {
            return null;
        }

        if (first is '-' or '+' or '~' or '!' && scanner.CommentMarkerLength() == 0)
        {
            scanner.Position++;
            return ReadUnary(scanner, depth + 1) is { } operand ? ApplyPrefix(first, operand) : null;
        }

        foreach (var prefix in scanner.Dialect.PrefixOperators)
        {
            if (TryPrefix(scanner, prefix.Name))
            {
                return ReadUnary(scanner, depth + 1) is { } operand ? UnaryExpr.Of(prefix, operand) : null;
            }
        }

        var primary = ReadPrimary(scanner, depth);
        if (primary is null)
        {
            scanner.Position = start;
            scanner.Expect("a value");
        }

        return primary;
    }

    /// <summary>Takes a prefix in any letter case. The value may follow at once, even if the prefix ends in a letter.</summary>
    private static bool TryPrefix(Scanner scanner, string prefix)
    {
        var isThere = string.Compare(scanner.Text, scanner.Position, prefix, 0, prefix.Length, StringComparison.OrdinalIgnoreCase) == 0;
        scanner.Position += isThere ? prefix.Length : 0;
        return isThere;
    }

    private static Expr? ReadPrimary(Scanner scanner, int depth)
    {
        foreach (var (open, close) in scanner.Dialect.OtherBrackets)
        {
            if (TryPrefix(scanner, open))
            {
                return ReadUpTo(close, scanner, depth);
            }
        }

        var opensGroup = scanner.Current == '(' && scanner.Dialect.HasRoundBrackets;
        return opensGroup ? ReadBracketed(scanner, depth) : (ReadCall(scanner, depth) ?? ReadSymbol(scanner));
    }

    private static Expr ApplyPrefix(char prefix, Expr operand) => prefix switch
    {
        '-' => UnaryExpr.Of(ExprFunction.Negate, operand),
        '~' => UnaryExpr.Of(ExprFunction.Complement, operand),
        '!' => UnaryExpr.Of(ExprFunction.Not, operand),
        _ => operand,
    };

    private static Expr? ReadBracketed(Scanner scanner, int depth) => scanner.Try('(') ? ReadUpTo(')', scanner, depth) : null;

    private static Expr? ReadUpTo(char close, Scanner scanner, int depth)
    {
        if (ReadBinary(scanner, 0, depth + 1) is not { } inner)
        {
            return null;
        }

        if (scanner.Try(close))
        {
            return inner;
        }

        scanner.SkipBlanks();
        scanner.Expect(close.ToString());
        return null;
    }

    private static Expr? ReadCall(Scanner scanner, int depth)
    {
        var start = scanner.Position;
        foreach (var function in scanner.Dialect.Functions)
        {
            var hasName = Scanner.FoldCase(scanner.Current) == Scanner.FoldCase(function.Name[0]) && scanner.TryLiteral(function.Name);
            if (hasName && ReadBracketed(scanner, depth) is { } operand)
            {
                return UnaryExpr.Of(function, operand);
            }

            scanner.Position = start;
        }

        return null;
    }

    private static Expr? ReadSymbol(Scanner scanner)
    {
        var start = scanner.Position;
        if (scanner.Placeholders?.At(scanner.Current) is { Operand: ValueOperand } placeholder)
        {
            scanner.Position++;
            return placeholder.Argument.Value;
        }

        if (scanner.Current == scanner.Dialect.HereSymbol && scanner.NameLength() <= 1)
        {
            scanner.Position++;
            return Expr.Here;
        }

        var name = scanner.ReadName();
        var isSymbol = name is not null && (scanner.ReadsReservedNames || !scanner.Dialect.IsReservedName(name));
        return isSymbol ? new NameExpr(name!, scanner.SpanFrom(start)) : null;
    }

    private static Expr? TooDeep(Scanner scanner, int start)
    {
        scanner.Reject(start, $"the expression nests more than {Limits.ExpressionDepth} deep", Rules.LimitExceeded);
        return null;
    }
}
