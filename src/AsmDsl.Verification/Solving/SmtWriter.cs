using System.Globalization;
using System.Numerics;
using System.Text;
using AsmDsl.Verification.Terms;
using static System.FormattableString;

namespace AsmDsl.Verification.Solving;

/// <summary>Spells terms in SMT-LIB 2. A term of one bit is a Bool.</summary>
internal static class SmtWriter
{
    public static string Declare(Term variable) => $"(declare-fun {Name(variable)} () {SortOf(variable)})";

    public static string Name(Term term) => term switch
    {
        { IsConstant: false } => Invariant($"t{term.Id}"),
        { IsUnbounded: true } => term.Value.Sign < 0 ? Invariant($"(- {-term.Value})") : Invariant($"{term.Value}"),
        { Width: 1 } => term.IsTrue ? "true" : "false",
        _ => Invariant($"(_ bv{term.Value} {term.Width})"),
    };

    /// <summary>Declares the variables of a formula and some others, and asserts the formula. Each shared part is written once.</summary>
    public static string Assert(Term formula, IEnumerable<Term> variables)
    {
        // Terms of height 0 are variables. Those of one greater height use only lower ones, so they can share a "let".
        var levels = Term.PartsOf([formula, .. variables], term => term.IsConstant).ToLookup(term => term.Height);
        var text = new StringBuilder();
        text.AppendJoin(string.Empty, levels[0].Select(Declare));
        text.Append("(assert ");
        var unclosed = 1;
        foreach (var level in levels.Where(level => level.Key > 0))
        {
            var bindings = level.Select(term => $"({Name(term)} {Define(term)})");
            text.Append("(let (").AppendJoin(string.Empty, bindings).Append(")\n");
            unclosed++;
        }

        return text.Append(Name(formula)).Append(')', unclosed).ToString();
    }

    /// <summary>The values in an answer to <c>get-value</c>, in order.</summary>
    public static BigInteger[] ReadValues(string answer)
    {
        // The answer is a list of pairs, such as ((t1 #x2a) (t2 (- 7))).
        var pairs = answer.Split("(t", StringSplitOptions.None).Skip(1);
        var wordsOfPairs = pairs.Select(pair => pair.Split([' ', '(', ')', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries));
        return [.. wordsOfPairs.Select(words => ReadValue(words[1..], answer))];
    }

    private static BigInteger ReadValue(string[] words, string answer) => words switch
    {
        ["true"] => BigInteger.One,
        ["false"] => BigInteger.Zero,
        [['#', 'x', .. var digits]] => BigInteger.Parse("0" + digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture),
        [['#', 'b', .. var digits]] => BigInteger.Parse("0" + digits, NumberStyles.AllowBinarySpecifier, CultureInfo.InvariantCulture),
        ["_", ['b', 'v', .. var digits], _] => BigInteger.Parse(digits, CultureInfo.InvariantCulture),
        _ when BigInteger.TryParse(string.Concat(words), CultureInfo.InvariantCulture, out var value) => value,
        _ => throw new UndecidedException($"the solver gave a value that is not a number: {answer}"),
    };

    private static string SortOf(Term term) => term switch
    {
        { IsUnbounded: true } => "Int",
        { Width: 1 } => "Bool",
        _ => Invariant($"(_ BitVec {term.Width})"),
    };

    private static string Define(Term term)
    {
        var a = term.A!;
        var b = term.B!;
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
        if (direct is not null)
        {
            return $"({direct})";
        }

        // Any other operation gives a bit-vector, which has to become a Bool if it is one bit wide.
        var applied = term.B is null ? $"({Operator(term)} {Vector(a)})" : $"({Operator(term)} {Vector(a)} {Vector(b)})";
        return term.Width == 1 ? $"(= {applied} #b1)" : applied;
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
