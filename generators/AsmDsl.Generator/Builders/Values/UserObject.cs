using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// An instance of a class, struct, record or anonymous type of the user's. That of a struct never changes: writing a field makes a new one,
/// so nothing needs copying when it is assigned or passed. Real collections hold these, and rely on their equality being C#'s.
/// </summary>
/// <param name="type">Its type.</param>
/// <param name="fields">Its fields by name. A property's backing field has the property's name.</param>
internal sealed class UserObject(INamedTypeSymbol type, Dictionary<string, object?> fields)
{
    private const char CapturedMark = '<';

    public INamedTypeSymbol Type { get; } = type.OriginalDefinition;

    public Dictionary<string, object?> Fields { get; } = fields;

    /// <summary>The field that keeps a parameter of a primary constructor.</summary>
    public static string CapturedName(IParameterSymbol parameter) => CapturedMark + parameter.Name;

    public bool IsOf(ITypeSymbol? other) => SymbolEqualityComparer.Default.Equals(Type, other?.OriginalDefinition);

    public UserObject Copy() => new(Type, new Dictionary<string, object?>(Fields));

    public override bool Equals(object? obj)
    {
        if (!IsComparedByValue())
        {
            return ReferenceEquals(this, obj);
        }

        return obj is UserObject other && IsOf(other.Type) && Fields.All(pair => Equals(pair.Value, other.Fields[pair.Key]));
    }

    public override int GetHashCode() => IsComparedByValue()
        ? Fields.Values.Aggregate(0, (hash, value) => hash + (value?.GetHashCode() ?? 0))
        : System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    /// <exception cref="NotModelledException">The user's own code decides, or a captured parameter might.</exception>
    private bool IsComparedByValue()
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        var hasOwnEquality = !Type.IsAnonymousType && Type.GetMembers().Any(IsHandWrittenEquality);
        var hasCaptures = Type.IsValueType && Fields.Keys.Any(name => name[0] == CapturedMark);
        if (hasOwnEquality || hasCaptures)
        {
            throw new NotModelledException();
        }

        return Type.IsValueType || Type.IsRecord || Type.IsAnonymousType;

        static bool IsHandWrittenEquality(ISymbol member) => !member.IsImplicitlyDeclared
            && (member.Name.EndsWith(nameof(Equals), StringComparison.Ordinal) || member.Name == nameof(GetHashCode));
    }
}
