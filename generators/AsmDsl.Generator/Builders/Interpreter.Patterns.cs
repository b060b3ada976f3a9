using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Switches and patterns. A test gives null when its outcome is not known.
internal sealed partial class Interpreter
{
    private Flow? Switch(ISwitchOperation choice)
    {
        var value = Evaluate(choice.Value);
        var taken = choice.Cases.FirstOrDefault(section => section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation));
        foreach (var (section, clause) in choice.Cases.SelectMany(section => section.Clauses.Select(clause => (section, clause))))
        {
            var matches = clause switch
            {
                ISingleValueCaseClauseOperation single => Test(BinaryOperatorKind.Equals, value, single.Value),
                IPatternCaseClauseOperation pattern => Matches(value, pattern.Pattern, pattern.Guard),
                _ => false,
            };
            if (matches is null)
            {
                Escape(value);
                var flow = Doubt(choice);
                choice.Cases.ToList().ForEach(each => Speculate([.. each.Body]));
                return flow;
            }

            if (matches.Value)
            {
                taken = section;
                break;
            }
        }

        var exit = taken is null ? null : Execute(taken.Body);
        return exit == Flow.Uncertain ? Doubt(choice) : Leave(exit, choice.ExitLabel);
    }

    private object? Switch(ISwitchExpressionOperation choice)
    {
        var value = Evaluate(choice.Value);
        foreach (var arm in choice.Arms)
        {
            switch (Matches(value, arm.Pattern, arm.Guard))
            {
                case true:
                    return Evaluate(arm.Value);
                case null:
                    Escape(value);
                    return Perhaps(choice, [.. choice.Arms.Select(each => each.Value)]);
            }
        }

        return Throws(choice, "no arm matches");
    }

    private bool? Matches(object? value, IPatternOperation pattern, IOperation? guard) =>
        Matches(value, pattern) is var matches && matches == true && guard is not null ? Evaluate(guard) as bool? : matches;

    private bool? Matches(object? value, IPatternOperation pattern)
    {
        Step(pattern);
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return true;
            case IConstantPatternOperation constant:
                return Test(BinaryOperatorKind.Equals, value, constant.Value);
            case IRelationalPatternOperation relation:
                return Test(relation.OperatorKind, value, relation.Value);
            case INegatedPatternOperation negation:
                return !Matches(value, negation.Pattern);
            case IBinaryPatternOperation both:
                var (left, right) = (Matches(value, both.LeftPattern), Matches(value, both.RightPattern));
                return both.OperatorKind == BinaryOperatorKind.And ? left & right : left | right;
            case IDeclarationPatternOperation { MatchesNull: true } declaration:
                Declare(declaration.DeclaredSymbol, value);
                return true;
            case IRecursivePatternOperation { DeconstructionSubpatterns: [], PropertySubpatterns: [], Syntax: RecursivePatternSyntax { Type: null } } any:
                Declare(any.DeclaredSymbol, value);
                return value is Unknown ? null : value is not null;
            case IRecursivePatternOperation { PropertySubpatterns: [], DeclaredSymbol: null } tuple
                when value is object?[] items && items.Length == tuple.DeconstructionSubpatterns.Length:
                return tuple.DeconstructionSubpatterns.Select((part, i) => Matches(items[i], part)).Aggregate((all, next) => all & next);
            default:
                Cannot(pattern);
                Escape(value);
                return null;
        }
    }

    private bool? Test(BinaryOperatorKind kind, object? value, IOperation constant) =>
        Primitives.Apply(kind, value, Evaluate(constant), null, isChecked: false) as bool?;

    private void Declare(ISymbol? symbol, object? value)
    {
        if (symbol is not null)
        {
            variables[symbol] = new Variable(value);
        }
    }
}
