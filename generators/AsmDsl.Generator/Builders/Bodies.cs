using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

/// <summary>Finds the operations of a compilation's methods and fields.</summary>
internal sealed class Bodies(Compilation compilation, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly Dictionary<ISymbol, IOperation?> declarations = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, IOperation?> found = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    /// <summary>The symbol that a method's own body knows it by.</summary>
    public static IMethodSymbol Definition(IMethodSymbol method) =>
        method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;

    /// <summary>The body of a method that is written in this compilation, and runs when it is called.</summary>
    /// <param name="method">The method.</param>
    /// <param name="use">An operation that uses it, near which a local function is looked for.</param>
    public IOperation? Of(IMethodSymbol method, IOperation? use = null)
    {
        method = Definition(method);
        if (!found.TryGetValue(method, out var body))
        {
            var runsLater = method.IsAsync || method.IsIterator;
            body = runsLater ? null : Find(method, use);
            found[method] = body;
        }

        return body;
    }

    /// <summary>A constructor that is written with a body of its own.</summary>
    public IConstructorBodyOperation? ConstructorOf(IMethodSymbol constructor) =>
        constructor.IsImplicitlyDeclared ? null : Cached(Definition(constructor), syntax => syntax) as IConstructorBodyOperation;

    /// <summary>The value of a static field or property that nothing but its initializer can set.</summary>
    public IOperation? InitializerOf(ISymbol member)
    {
        var isFixed = member is IFieldSymbol { IsStatic: true, IsReadOnly: true } or IPropertySymbol { IsStatic: true, IsReadOnly: true };
        var hasNoConstructor = member.ContainingType.StaticConstructors.All(constructor => constructor.IsImplicitlyDeclared);
        return isFixed && hasNoConstructor ? InitialValueOf(member) : null;
    }

    /// <summary>The expression after the equals sign in the declaration of a field or property.</summary>
    public IOperation? InitialValueOf(ISymbol member) => (Cached(member, InitializerIn) as ISymbolInitializerOperation)?.Value;

    private static EqualsValueClauseSyntax? InitializerIn(SyntaxNode declaration) =>
        (declaration as VariableDeclaratorSyntax)?.Initializer ?? (declaration as PropertyDeclarationSyntax)?.Initializer;

    private static IBlockOperation? LocalFunction(IMethodSymbol method, IOperation? use)
    {
        while (use?.Parent is not null)
        {
            use = use.Parent;
        }

        var functions = use.Descendants().OfType<ILocalFunctionOperation>();
        return functions.FirstOrDefault(function => SymbolEqualityComparer.Default.Equals(function.Symbol, method))?.Body;
    }

    private IBlockOperation? Find(IMethodSymbol method, IOperation? use)
    {
        if (method.MethodKind == MethodKind.LocalFunction)
        {
            return LocalFunction(method, use);
        }

        var operation = Cached(method, syntax => syntax);
        return operation is IMethodBodyOperation declared ? declared.BlockBody ?? declared.ExpressionBody : operation as IBlockOperation;
    }

    private IOperation? Cached(ISymbol symbol, Func<SyntaxNode, SyntaxNode?> select)
    {
        if (!declarations.TryGetValue(symbol, out var operation))
        {
            operation = Bind(symbol, select);
            declarations[symbol] = operation;
        }

        return operation;
    }

    private IOperation? Bind(ISymbol symbol, Func<SyntaxNode, SyntaxNode?> select)
    {
        var declaration = symbol.DeclaringSyntaxReferences.FirstOrDefault(each => compilation.ContainsSyntaxTree(each.SyntaxTree));
        if (declaration is null || Library.Owns(symbol) || select(declaration.GetSyntax(cancellation)) is not { } syntax)
        {
            return null;
        }

        if (!models.TryGetValue(syntax.SyntaxTree, out var model))
        {
            model = compilation.GetSemanticModel(syntax.SyntaxTree);
            models[syntax.SyntaxTree] = model;
        }

        return model.GetOperation(syntax, cancellation);
    }
}
