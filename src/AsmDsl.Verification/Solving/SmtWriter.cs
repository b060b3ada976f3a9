using System.Globalization;
using System.Numerics;
using System.Text;
using AsmDsl.Verification.Terms;
using static System.FormattableString;

namespace AsmDsl.Verification.Solving;

/// <summary>Spells terms in SMT-LIB 2. A term of one bit is a Bool.</summary>
internal static class SmtWriter
{
    public static string Declare(Term variable) =>
        Invariant($"(declare-fun {Name(variable)} () {(variable.IsUnbounded ? "Int" : variable.Width == 1 ? "Bool" : Invariant($"(_ BitVec {variable.Width})"))})");

    public static string Name(Term term) => term switch
    {
        { IsConstant: false } => Invariant($"t{term.Id}"),
        { IsUnbounded: true } => term.Value.Sign < 0 ? Invariant($"(- {-term.Value})") : Invariant($"{term.Value}"),
        { Width: 1 } => term.IsTrue ? "true" : "false",
        _ => Invariant($"(_ bv{term.Value} {term.Width})"),
    };

    /// <summary>Declares the variables of a formula and of some other terms, and asserts the formula, with each shared part written once.</summary>
    public static string Assert(Term formula, IEnumerable<Term> variables)
    {
        var text = new StringBuilder();
        var levels = Term.PartsOf([formula, .. variables], term => term.IsConstant).ToLookup(term => term.Height);
        text.AppendJoin(string.Empty, levels[0].Select(Declare)).Append("(assert ");
        foreach (var level in levels.Where(level => level.Key > 0))
        {
            text.Append("(let (").AppendJoin(string.Empty, level.Select(term => $"({Name(term)} {Define(term)})")).Append(")\n");
        }

        return text.Append(Name(formula)).Append(')', levels.Count(level => level.Key > 0) + 1).ToString();
    }

    /// <summary>The values in an answer to <c>get-value</c>, in order.</summary>
    public static BigInteger[] ReadValues(string answer) => [.. answer.Split("(t", StringSplitOptions.None).Skip(1).Select(pair =>
        pair.Split([' ', '(', ')', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries)[1..] switch
        {
            ["true"] => BigInteger.One,
            ["false"] => BigInteger.Zero,
            [['#', 'x', .. var digits]] => BigInteger.Parse("0" + digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture),
            [['#', 'b', .. var digits]] => BigInteger.Parse("0" + digits, NumberStyles.AllowBinarySpecifier, CultureInfo.InvariantCulture),
            ["_", ['b', 'v', .. var digits], _] => BigInteger.Parse(digits, CultureInfo.InvariantCulture),
            var words => BigInteger.TryParse(string.Concat(words), CultureInfo.InvariantCulture, out var value)
                ? value
                : throw new UndecidedException($"the solver gave a value that is not a number: {answer}"),
        })];

    private static string Define(Term term)
    {
        var (a, b) = (term.A!, term.B!);
        var direct = term.Kind switch
        {
            TermKind.Select => $"ite {Name(a)} {Name(b)} {Name(term.C!)}",
            TermKind.Equal => $"= {Name(a)} {Name(b)}",
            TermKind.LessSigned when a.IsUnbounded => $"< {Name(a)} {Name(b)}",
            TermKind.LessSigned => $"bvslt {Vector(a)} {Vector(b)}",
            TermKind.LessUnsigned => $"bvult {Vector(a)} {Vector(b)}",
            TermKind.Not when term.Width == 1 => $"not {Name(a)}",
            TermKind.And or TermKind.Or or TermKind.Xor when term.Width == 1 => $"{Operator(term)[2..]} {Name(a)} {Name(b)}",
            _ => null,
        };
        var applied = $"({direct ?? $"{Operator(term)} {Vector(a)}{(term.B is null ? string.Empty : " " + Vector(b))}"})";
        return direct is null && term.Width == 1 ? $"(= {applied} #b1)" : applied;
    }

    private static string Vector(Term term) => term.Width == 1 ? $"(ite {Name(term)} #b1 #b0)" : Name(term);

    private static string Operator(Term term) => term.Kind switch
    {
        TermKind.Add => term.IsUnbounded ? "+" : "bvadd",
        TermKind.Subtract => term.IsUnbounded ? "-" : "bvsub",
        TermKind.Multiply => term.IsUnbounded ? "*" : "bvmul",
        TermKind.DivideUnsigned => "bvudiv",
        TermKind.DivideSigned => "bvsdiv",
        TermKind.RemainderUnsigned => "bvurem",
        TermKind.RemainderSigned => "bvsrem",
        TermKind.DivideEuclidean => "div",
        TermKind.And => "bvand",
        TermKind.Or => "bvor",
        TermKind.Xor => "bvxor",
        TermKind.Not => "bvnot",
        TermKind.ShiftLeft => "bvshl",
        TermKind.ShiftRight => "bvlshr",
        TermKind.ShiftRightSigned => "bvashr",
        TermKind.Slice => Invariant($"(_ extract {term.Value + term.Width - 1} {term.Value})"),
        TermKind.Concat => "concat",
        TermKind.SignExtend => Invariant($"(_ sign_extend {term.Width - term.A!.Width})"),
        TermKind.ToInteger => "bv2nat",
        TermKind.ToBits => Invariant($"(_ int2bv {term.Width})"),
        _ => throw new ArgumentOutOfRangeException(nameof(term)),
    };
}
