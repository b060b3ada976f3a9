using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Switches and patterns. A test gives null when its outcome is not known.
internal sealed partial class Interpreter
{
    /// <summary>Whether all of some tests pass. Those after one that fails are not made.</summary>
    private static bool? All(IEnumerable<bool?> tests)
    {
        bool? all = true;
        foreach (var test in tests)
        {
            all &= test;
            if (all == false)
            {
                break;
            }
        }

        return all;
    }

    private Jump? Switch(ISwitchOperation choice)
    {
        var value = Evaluate(choice.Value);
        var taken = choice.Cases.FirstOrDefault(section => section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation));
        foreach (var (section, clause) in choice.Cases.SelectMany(section => section.Clauses.Select(clause => (section, clause))))
        {
            var matches = clause switch
            {
                ISingleValueCaseClauseOperation single => IsConstant(value, single.Value),
                IPatternCaseClauseOperation pattern => Matches(value, pattern.Pattern, pattern.Guard),
                _ => false,
            };
            if (matches is null)
            {
                Escape(value);
                var jump = PassOver(choice);
                choice.Cases.ToList().ForEach(each => Speculate([.. each.Body]));
                return jump;
            }

            if (matches.Value)
            {
                taken = section;
                break;
            }
        }

        var exit = taken is null ? null : Execute(taken.Body);
        return exit == Jump.Uncertain ? PassOver(choice) : Unless(exit, choice.ExitLabel);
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
                    return UncertainValue(choice, [.. choice.Arms.Select(each => each.Value)]);
            }
        }

        return Throws(choice, "no arm matches");
    }

    private bool? Matches(object? value, IPatternOperation pattern, IOperation? guard)
    {
        var matches = Matches(value, pattern);
        return matches == true && guard is not null ? Evaluate(guard) as bool? : matches;
    }

    private bool? Matches(object? value, IPatternOperation pattern)
    {
        Step(pattern);
        var matches = pattern switch
        {
            IDiscardPatternOperation => true,
            IConstantPatternOperation constant => IsConstant(value, constant.Value),
            IRelationalPatternOperation relation => IsRelated(value, relation),
            INegatedPatternOperation negation => !Matches(value, negation.Pattern),
            IBinaryPatternOperation both => MatchesEitherOrBoth(value, both),
            ITypePatternOperation test => IsOfType(value, test.InputType, test.MatchedType),
            IDeclarationPatternOperation { MatchesNull: true } declaration => Declare(declaration.DeclaredSymbol, value, true),
            IDeclarationPatternOperation test => Declare(test.DeclaredSymbol, value, IsOfType(value, test.InputType, test.MatchedType)),
            IRecursivePatternOperation shape => Declare(shape.DeclaredSymbol, value, MatchesShape(value, shape)),
            IListPatternOperation list when isStrict => Declare(list.DeclaredSymbol, value, MatchesList(value, list)),
            _ => null,
        };
        if (matches is null)
        {
            Cannot(pattern);
            Escape(value);
        }

        return matches;
    }

    private bool? MatchesEitherOrBoth(object? value, IBinaryPatternOperation both)
    {
        var left = Matches(value, both.LeftPattern);
        if (both.OperatorKind == BinaryOperatorKind.And)
        {
            return left == false ? false : left & Matches(value, both.RightPattern);
        }

        return left == true ? true : left | Matches(value, both.RightPattern);
    }

    private bool? MatchesShape(object? value, IRecursivePatternOperation shape)
    {
        var hasType = IsOfType(value, shape.InputType, shape.MatchedType);
        if (hasType != true)
        {
            return hasType;
        }

        var positional = shape.DeconstructionSubpatterns;
        var parts = positional.IsEmpty ? [] : Deconstruct(shape, value, shape.MatchedType, positional.Length);
        if (parts is null)
        {
            return null;
        }

        var byPosition = positional.Select((pattern, i) => Matches(parts[i].Value, pattern));
        return All(byPosition.Concat(shape.PropertySubpatterns.Select(property => MatchesProperty(value, property))));
    }

    private bool? MatchesProperty(object? value, IPropertySubpatternOperation property) =>
        property.Member is IMemberReferenceOperation { Instance: IInstanceReferenceOperation } member
            ? Matches(MemberOf(member, member.Member, new Variable(value), []).Value, property.Pattern)
            : null;

    private bool? MatchesList(object? value, IListPatternOperation list)
    {
        if (value is null)
        {
            return false;
        }

        if (Enumerate(list, value)?.ToArray() is not { } items)
        {
            return null;
        }

        var patterns = list.Patterns;
        var sliceAt = patterns.TakeWhile(pattern => pattern is not ISlicePatternOperation).Count();
        var sliceLength = items.Length - patterns.Length + 1;
        var hasRightLength = sliceAt < patterns.Length ? sliceLength >= 0 : items.Length == patterns.Length;
        return hasRightLength ? All(patterns.Select(MatchesAt)) : false;

        bool? MatchesAt(IPatternOperation pattern, int i) => pattern switch
        {
            ISlicePatternOperation { Pattern: null } => true,
            ISlicePatternOperation { Pattern: { } rest } when value is Array && list.InputType is IArrayTypeSymbol =>
                Matches(SpanValue.From(value)!.Slice(i, sliceLength)!.ToArray(), rest),
            ISlicePatternOperation { Pattern: { } rest } slice =>
                Matches(SliceBy(slice, slice.SliceSymbol, new Variable(value), i, i + sliceLength), rest),
            _ => Matches(items[i < sliceAt ? i : i + sliceLength - 1], pattern),
        };
    }

    // A constant already has the type that is tested for, so a boxed value of another type is not equal to it.
    private bool? IsConstant(object? value, IOperation constant) => (value, Evaluate(constant)) switch
    {
        (Unknown, _) or (_, Unknown) or (SpanValue or char[], string) => null,
        (_, var expected) => expected is null ? value is null : expected.Equals(value),
    };

    private bool? IsRelated(object? value, IRelationalPatternOperation relation)
    {
        var limit = Evaluate(relation.Value);
        if (value is not Unknown && value?.GetType() != limit?.GetType())
        {
            return false;
        }

        return Primitives.Apply(relation.OperatorKind, value, limit, null, isChecked: false) as bool?;
    }

    /// <summary>Gives a pattern's variable its value, and passes the outcome of its test on.</summary>
    private bool? Declare(ISymbol? symbol, object? value, bool? matches)
    {
        if (symbol is not null)
        {
            frame.Variables[symbol] = new Variable(value);
        }

        return matches;
    }
}
