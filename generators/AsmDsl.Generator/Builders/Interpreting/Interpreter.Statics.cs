using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// Static fields and properties. Only those that nothing but their initializer can set are known.
internal sealed partial class Interpreter
{
    private readonly Dictionary<ISymbol, object?> statics = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> initializedTypes = new(SymbolEqualityComparer.Default);

    /// <summary>Whether an initializer reads a member of its own type that may not have been given its value yet.</summary>
    private static bool IsReadTooEarly(IMemberReferenceOperation member)
    {
        if (Ancestors(member).Last() is not ISymbolInitializerOperation { Syntax: var initializer, SemanticModel: { } model })
        {
            return false;
        }

        var reader = model.GetEnclosingSymbol(initializer.Span.End - 1);
        return AreSame(reader?.ContainingType, member.Member.ContainingType)
            && member.Member.Locations.Any(MayComeLater);

        bool MayComeLater(Location declared) =>
            declared.SourceTree != initializer.SyntaxTree || declared.SourceSpan.Start > initializer.SpanStart;
    }

    private object? ReadStatic(IMemberReferenceOperation reference)
    {
        var member = reference.Member;
        switch (RealTypes.DotNetName(member.ContainingType), member.Name)
        {
            case (nameof(String), nameof(string.Empty)):
                return string.Empty;
            case (nameof(BitConverter), nameof(BitConverter.IsLittleEndian)):
                return BitConverter.IsLittleEndian;
        }

        var getter = (member as IPropertySymbol)?.GetMethod;
        if (getter is not null && (!Library.IsUsers(getter) || bodies.Of(getter) is not null))
        {
            return Invoke(reference, getter, null, []);
        }

        if (IsReadTooEarly(reference) || bodies.InitializerOf(member) is not { } initializer)
        {
            return Opaque(reference);
        }

        if (isStrict && reference.Type is { IsReferenceType: true, SpecialType: not SpecialType.System_String })
        {
            RunStaticInitializers(member.ContainingType);
        }

        return ValueOfStatic(member, initializer);
    }

    /// <summary>
    /// Runs a type's initializers in order, since one may change a collection that another made, or read it before Define changes it.
    /// </summary>
    private void RunStaticInitializers(INamedTypeSymbol type)
    {
        foreach (var member in initializedTypes.Add(type) ? type.GetMembers() : [])
        {
            try
            {
                if (bodies.InitializerOf(member) is { } initializer)
                {
                    ValueOfStatic(member, initializer);
                }
            }
            catch (EvaluationException) when (!IsOutOfSteps)
            {
                // It is an error only if Define goes on to read that member.
                statics.Remove(member);
            }
        }
    }

    private object? ValueOfStatic(ISymbol member, IOperation initializer)
    {
        if (statics.TryGetValue(member, out var value))
        {
            return value;
        }

        // Unknown at first, in case it is defined in terms of itself.
        statics[member] = Unknown.Value;
        value = Evaluate(initializer);
        if (!isStrict)
        {
            // Any other method may have added to a builder, or changed an array.
            Escape(value);
        }

        return statics[member] = value;
    }
}
