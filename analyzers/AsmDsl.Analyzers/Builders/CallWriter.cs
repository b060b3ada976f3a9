using AsmDsl.Assembling;
using AsmDsl.Generator.Builders;
using AsmDsl.Isa;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AsmDsl.Analyzers.Builders;

/// <summary>Writes a statement that a fix has made up, as a call that can stand beside <paramref name="link"/>. Null means that it cannot be written.</summary>
internal sealed class CallWriter(ChainLink link)
{
    private readonly SemanticModel model = link.Call.SemanticModel!;
    private readonly ITypeSymbol builder = link.Call.Type!;

    public string? Write(Statement statement)
    {
        var form = statement.Form;
        var name = form.MethodName ?? form.Mnemonic;
        var methods = (form.Kind == FormKind.Directive ? Members(builder, name + "Directive") : []).Concat(Members(builder, name)).OfType<IMethodSymbol>().ToList();

        // A bare register would go to an overload that takes a register there.
        var arguments = Arguments(form, statement.Arguments, i => !methods.Exists(method => i < method.Parameters.Length && method.Parameters[i].Type.IsValueType));
        return methods.Count == 0 || form.IsTextOnly || arguments is null ? null : $".{methods[0].Name}({string.Join(", ", arguments)})";
    }

    private static string Letters(string text) => new([.. text.Where(char.IsLetterOrDigit)]);

    private static IEnumerable<ISymbol> Members(ITypeSymbol? type, string name) =>
        type?.GetMembers().Where(member => member.Name.Equals(Letters(name), StringComparison.OrdinalIgnoreCase)) ?? [];

    private INamedTypeSymbol? TypeNamed(string suffix) =>
        builder.ContainingNamespace.GetTypeMembers(builder.ContainingNamespace.Name + Letters(suffix)).FirstOrDefault();

    private string Qualified(ISymbol member) =>
        model.LookupSymbols(link.Span.Start, name: member.Name) is [var found] && SymbolEqualityComparer.Default.Equals(found, member)
            ? member.Name
            : $"{member.ContainingType.ToMinimalDisplayString(model, link.Span.Start)}.{member.Name}";

    private List<string>? Arguments(Template template, Argument[] arguments, Func<int, bool> mayBeImplicit)
    {
        var all = template.Operands.Select((operand, i) => (Operand: operand, Argument: arguments[i])).ToList();
        var written = all.Where(each => each.Operand is not FlagOperand).Select((each, i) => Write(each.Operand, each.Argument, mayBeImplicit(i))).ToList();
        var flags = all.Where(each => each.Operand is FlagOperand && each.Argument.Number != 0).Select(each => $"{each.Operand.Name}: true");
        return written.Contains(null) ? null : [.. written.OfType<string>(), .. flags];
    }

    private string? Write(Operand operand, Argument argument, bool mayBeImplicit) => Copy(operand, argument) ?? (operand, argument.Payload) switch
    {
        (ModeOperand choice, ModeUse use) when Arguments(use.Mode, use.Parts, _ => true) is { } parts => (use.Mode, parts) switch
        {
            ({ IsImplicit: true }, [var only]) when mayBeImplicit => only,
            ({ Operator: { } symbol }, [var left, var right]) when use.Parts.All(part => part.Span.Origin is null) => $"{left} {symbol} {right}",
            _ => Members(TypeNamed(choice.Table.Name), use.Mode.Name).FirstOrDefault() is { } factory ? $"{Qualified(factory)}({string.Join(", ", parts)})" : null,
        },
        (_, RegisterExpr register) when register.Class.NameOf((int)register.Value) is var name && TypeNamed(register.Class.Name) is var type =>
            Members(type, name).Concat(Members(type, "R" + name)).FirstOrDefault() is { } property ? Qualified(property) : null,
        (_, NumberExpr number) => Numerals.Decimal(number.Value),
        (_, NameExpr { Span.Origin: null } name) => SymbolDisplay.FormatLiteral(name.Name, quote: true),
        _ => null,
    };

    /// <summary>An argument as the user wrote it, unless that is a whole operand and only a part of it is wanted.</summary>
    private string? Copy(Operand operand, Argument argument)
    {
        if (argument.Span is not { Origin: InvocationSite site, Start: > 0 } span || ChainLink.Of(span)?.CanBeCopiedTo(link) != true)
        {
            return null;
        }

        var syntax = site.SyntaxAt(span.Start, span.Length);
        return operand is ModeOperand || model.GetTypeInfo(syntax).Type?.BaseType?.Name != nameof(AsmOperand) ? syntax.ToString() : null;
    }
}
