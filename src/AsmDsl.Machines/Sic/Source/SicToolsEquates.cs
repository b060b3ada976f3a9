using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Sic;

/// <summary>The equated symbols of one control section that SicTools takes for absolute when they are relative, or the reverse.</summary>
/// <remarks>
/// SicTools judges by the shape of the expression. So <c>EQU *</c> is absolute and gets a direct address, and <c>EQU size/3</c> is
/// relative and gets a displacement, if size is a difference of labels. Either reaches the right address only while the program stays
/// where it was assembled. There the same choice is made, to give the same bytes. Where the program moves, the truth is used.
/// </remarks>
internal sealed class SicToolsEquates(ObjectModule module)
{
    private readonly HashSet<string> constants = [];
    private readonly Dictionary<Symbol, Equate> others = [];

    private bool StaysWhereAssembled => module.Sections is [var section, ..]
        && (section.Origin is not null || (section.Address == 0 && !module.MayMove));

    /// <summary>Notes an EQU, given its operand as it is written and as it is bound.</summary>
    public void Define(Symbol symbol, Expr written, Expr bound)
    {
        if (NamesIn(written).All(constants.Contains) && bound is NumberExpr)
        {
            constants.Add(symbol.Name);
            return;
        }

        others[symbol] = new Equate(IsBalanced(written), [.. NamesIn(written).Where(name => module.Symbols.Find(name)?.Value is null)]);
    }

    public bool Has(Symbol symbol) => others.ContainsKey(symbol);

    /// <summary>Whether an operand is to be taken for absolute, or null if the truth decides.</summary>
    public bool? IsTakenForAbsolute(Expr operand)
    {
        if (operand is not SymbolExpr use || !StaysWhereAssembled || !others.TryGetValue(use.Symbol, out var equate))
        {
            return null;
        }

        // SicTools judges as it passes the EQU. By then it has the constants of the whole file, but only the labels so far.
        var isAbsolute = equate.IsBalanced && equate.LaterNames.All(constants.Contains);
        return Relocation.Of(operand).Externals.Length == 0 ? isAbsolute : null;
    }

    /// <summary>SicTools' test: no names at all, or a difference with as many on each side.</summary>
    private static bool IsBalanced(Expr written) => written is BinaryExpr sum && sum.Operator == ExprOperator.Subtract
        ? NamesIn(sum.Left).Count() == NamesIn(sum.Right).Count()
        : !NamesIn(written).Any();

    private static IEnumerable<string> NamesIn(Expr written) => written switch
    {
        NameExpr name => [name.Name],
        UnaryExpr unary => NamesIn(unary.Operand),
        BinaryExpr binary => NamesIn(binary.Left).Union(NamesIn(binary.Right)),
        _ => [],
    };

    private sealed record Equate(bool IsBalanced, string[] LaterNames);
}
