using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Generator.Builders;
using AsmDsl.Isa;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Writes a statement that a fix has made up, as a call that can stand beside <paramref name="link"/>.</summary>
/// <remarks>It finds the builder's methods and operand types by name. Throughout, null means that something cannot be written.</remarks>
internal sealed class CallWriter(ChainLink link)
{
    private readonly SemanticModel model = link.Call.SemanticModel!;
    private readonly ITypeSymbol builder = link.Call.Type!;

    public string? Write(Statement statement)
    {
        var form = statement.Form;
        var name = form.MethodName ?? form.Mnemonic;
        var directives = form.Kind == FormKind.Directive ? Members(builder, name + "Directive") : [];
        var methods = directives.Concat(Members(builder, name)).OfType<IMethodSymbol>().ToList();
        if (methods.Count == 0 || form.IsTextOnly)
        {
            return null;
        }

        var arguments = WriteArguments(form, statement.Arguments, MayBeImplicit);
        return arguments is null ? null : $".{methods[0].Name}({string.Join(", ", arguments)})";

        // A bare register would go to an overload that takes a register there.
        bool MayBeImplicit(int index) =>
            !methods.Exists(method => index < method.Parameters.Length && method.Parameters[index].Type.IsValueType);
    }

    private static string Letters(string text) => new([.. text.Where(char.IsLetterOrDigit)]);

    private static IEnumerable<ISymbol> Members(ITypeSymbol? type, string name) =>
        type?.GetMembers().Where(member => member.Name.Equals(Letters(name), StringComparison.OrdinalIgnoreCase)) ?? [];

    private INamedTypeSymbol? TypeNamed(string suffix) =>
        builder.ContainingNamespace.GetTypeMembers(builder.ContainingNamespace.Name + Letters(suffix)).FirstOrDefault();

    /// <summary>A static member's name, with its type unless a <c>using static</c> makes that needless.</summary>
    private string? Qualify(ISymbol? member)
    {
        if (member is null)
        {
            return null;
        }

        var position = link.Span.Start;
        var visible = model.LookupSymbols(position, name: member.Name);
        var isInScope = visible is [var found] && SymbolEqualityComparer.Default.Equals(found, member);
        return isInScope ? member.Name : $"{member.ContainingType.ToMinimalDisplayString(model, position)}.{member.Name}";
    }

    /// <summary>The operands in order, then any suffix, and then the flags that are set, by name.</summary>
    private List<string>? WriteArguments(Template template, Argument[] arguments, Func<int, bool> mayBeImplicit)
    {
        var operands = new List<string>();
        var flags = new List<string>();
        foreach (var (operand, argument) in template.Operands.Select((operand, i) => (operand, arguments[i])))
        {
            if (operand is SuffixOperand suffix)
            {
                if (argument.Payload is RegisterExpr named && suffix.TextOf(named.Value).Length > 0)
                {
                    flags.Add(WriteRegister(named)!);
                }
            }
            else if (operand is FlagOperand)
            {
                if (argument.Number != 0)
                {
                    flags.Add($"{operand.Name}: true");
                }
            }
            else if ((Copy(operand, argument) ?? WriteOperand(operand, argument, mayBeImplicit(operands.Count))) is { } written)
            {
                operands.Add(written);
            }
            else
            {
                return null;
            }
        }

        return [.. operands, .. flags];
    }

    private string? WriteOperand(Operand operand, Argument argument, bool mayBeImplicit) => argument.Payload switch
    {
        ModeUse use when operand is ModeOperand choice => WriteMode(choice, use, mayBeImplicit),
        FunctionUse use => WriteFunction(operand, use),
        RegisterExpr register => WriteRegister(register),
        NumberExpr number => Numerals.Decimal(number.Value),
        NameExpr { Span.Origin: null } name => SymbolDisplay.FormatLiteral(name.Name, quote: true),
        _ => null,
    };

    /// <summary>An addressing mode: as its only part, with an operator, or else with its factory method.</summary>
    private string? WriteMode(ModeOperand choice, ModeUse use, bool mayBeImplicit)
    {
        if (use is { Mode.Operands: [RegisterSetOperand set], Parts: [{ Number: { } mask }] })
        {
            var registers = RegisterSetOperand.NumbersIn(mask).Select(number => new RegisterExpr(set.Class, number));
            return string.Join(" | ", registers.Select(WriteRegister));
        }

        if (WriteArguments(use.Mode, use.Parts, _ => true) is not { } parts)
        {
            return null;
        }

        if (use.Mode.IsImplicit && mayBeImplicit && parts is [var only])
        {
            return only;
        }

        // The user's own expression might bind less tightly than the operator.
        var areAllMadeUp = use.Parts.All(part => part.Span.Origin is null);
        if (use.Mode.Operator is { } symbol && areAllMadeUp && parts is [var left, var right])
        {
            return $"{left} {symbol} {right}";
        }

        var factory = Qualify(Members(TypeNamed(choice.Table.Name), use.Mode.Name).FirstOrDefault());
        return factory is null ? null : $"{factory}({string.Join(", ", parts)})";
    }

    /// <summary>A call of a function such as <c>Hi</c>. If the user wrote a call of another, that one's argument is taken.</summary>
    private string? WriteFunction(Operand operand, FunctionUse use)
    {
        var functions = TypeNamed("Functions");
        var value = Copy(operand, use.Operand) ?? WriteOperand(operand, use.Operand, mayBeImplicit: true);
        if (use.Operand is { Payload: UnaryExpr { Function.IsKept: true }, Span: { Origin: InvocationSite site } span })
        {
            var call = site.SyntaxAt(span.Start, span.Length) as InvocationExpressionSyntax;
            var isFunction = call is not null
                && SymbolEqualityComparer.Default.Equals(model.GetSymbolInfo(call).Symbol?.ContainingType, functions);
            value = isFunction ? call!.ArgumentList.Arguments[0].Expression.ToString() : null;
        }

        var name = Qualify(Members(functions, use.Function.Name).FirstOrDefault());
        return name is null || value is null ? null : $"{name}({value})";
    }

    private string? WriteRegister(RegisterExpr register)
    {
        var type = TypeNamed(register.Class.Name);
        var name = register.Class.NameOf((int)register.Value);
        return Qualify(Members(type, name).Concat(Members(type, "R" + name)).FirstOrDefault());
    }

    /// <summary>An argument as the user wrote it, unless that is a whole operand and only a part of it is wanted.</summary>
    private string? Copy(Operand operand, Argument argument)
    {
        if (argument.Span is not { Origin: InvocationSite site, Start: > 0 } span || ChainLink.Of(span)?.CanBeCopiedTo(link) != true)
        {
            return null;
        }

        var syntax = site.SyntaxAt(span.Start, span.Length);
        var isWholeOperand = model.GetTypeInfo(syntax).Type?.BaseType?.Name == nameof(AsmOperand);
        return operand is ModeOperand || !isWholeOperand ? syntax.ToString() : null;
    }
}
