using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

/// <summary>Finds the operations of a compilation's methods and fields.</summary>
internal sealed class Bodies(Compilation compilation, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly Dictionary<ISymbol, IOperation?> found = new(SymbolEqualityComparer.Default);

    /// <summary>The symbol that a method's own body knows it by.</summary>
    public static IMethodSymbol Definition(IMethodSymbol method) => method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    /// <summary>The body of a method that is written in this compilation, and runs when it is called.</summary>
    /// <param name="method">The method.</param>
    /// <param name="use">An operation that uses it, near which a local function is looked for.</param>
    public IOperation? Of(IMethodSymbol method, IOperation? use = null)
    {
        method = Definition(method);
        if (!found.TryGetValue(method, out var body))
        {
            body = method.MethodKind == MethodKind.LocalFunction ? LocalFunction(method, use) : Operation(method, syntax => syntax) switch
            {
                IMethodBodyOperation declared => declared.BlockBody ?? declared.ExpressionBody,
                var other => other as IBlockOperation,
            };
            found[method] = body = method.IsAsync || method.IsIterator ? null : body;
        }

        return body;
    }

    /// <summary>The value of a static field or property that nothing but its initializer can set.</summary>
    public IOperation? InitializerOf(ISymbol member) =>
        member is IFieldSymbol { IsStatic: true, IsReadOnly: true } or IPropertySymbol { IsStatic: true, IsReadOnly: true }
        && member.ContainingType.StaticConstructors.All(constructor => constructor.IsImplicitlyDeclared)
            ? (Operation(member, syntax =>
                (syntax as VariableDeclaratorSyntax)?.Initializer ?? (syntax as PropertyDeclarationSyntax)?.Initializer) as ISymbolInitializerOperation)?.Value
            : null;

    private static IBlockOperation? LocalFunction(IMethodSymbol method, IOperation? use)
    {
        while (use?.Parent is not null)
        {
            use = use.Parent;
        }

        return use.Descendants().OfType<ILocalFunctionOperation>().FirstOrDefault(function => SymbolEqualityComparer.Default.Equals(function.Symbol, method))?.Body;
    }

    private IOperation? Operation(ISymbol symbol, Func<SyntaxNode, SyntaxNode?> select)
    {
        if (symbol.DeclaringSyntaxReferences is not [var declaration, ..] || !compilation.ContainsSyntaxTree(declaration.SyntaxTree)
            || select(declaration.GetSyntax(cancellation)) is not { } syntax)
        {
            return null;
        }

        if (!models.TryGetValue(syntax.SyntaxTree, out var model))
        {
            models[syntax.SyntaxTree] = model = compilation.GetSemanticModel(syntax.SyntaxTree);
        }

        return model.GetOperation(syntax, cancellation);
    }
}
