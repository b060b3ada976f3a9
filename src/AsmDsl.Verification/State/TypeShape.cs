using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace AsmDsl.Verification.State;

/// <summary>The fields of a type, as reflection finds them. Copying goes by this, so it cannot forget one.</summary>
internal sealed class TypeShape
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, TypeShape> Known = [];

    private TypeShape(Type type)
    {
        CanCopy = ObjectKinds.CanCopy(type);
        var fields = new List<FieldInfo>();
        for (var owner = type; owner is not null && !type.IsPrimitive; owner = owner.BaseType)
        {
            // A delegate looks up its own method when first asked, and keeps the answer.
            fields.AddRange(owner.GetFields(Declared).Where(field => owner != typeof(Delegate) || field.Name != "_methodBase"));
        }

        Fields = [.. fields];
        HasReferences = Array.Exists(Fields, field => !field.FieldType.IsValueType || Of(field.FieldType).HasReferences);
        Links = [.. Fields.SelectMany(field => LinksIn(field.FieldType).Select(path => (FieldInfo[])[field, .. path]))];

        // Reflection sees only the first element of an inline array.
        var isInlineArray = type.IsDefined(typeof(InlineArrayAttribute));
        var hidesReferences = isInlineArray && HasReferences && (Links.Length > 0 || !TrustedCode.IsOwn(type));
        IsOpaque = hidesReferences || Array.Exists(Fields, field => field.FieldType.IsValueType && Of(field.FieldType).IsOpaque);
    }

    public bool CanCopy { get; }

    /// <summary>Whether it holds references that its fields do not show.</summary>
    public bool IsOpaque { get; }

    /// <summary>Its instance fields, with those that it inherits.</summary>
    public FieldInfo[] Fields { get; }

    public bool HasReferences { get; }

    /// <summary>Where it may refer to an object that is not shared: each a field, and then the fields of any structs on the way.</summary>
    public FieldInfo[][] Links { get; }

    public static TypeShape Of(Type type) => Known.GetOrAdd(Nullable.GetUnderlyingType(type) ?? type, static type => new TypeShape(type));

    /// <summary>The same as <see cref="Links"/>, for a variable of a type. A reference is reached by the empty path.</summary>
    public static FieldInfo[][] LinksIn(Type type)
    {
        // A variable of an open type of .NET's could hold an object of the user's.
        if (ObjectKinds.IsShared(type) && (type.IsSealed || TrustedCode.IsOwn(type)))
        {
            return [];
        }

        return type.IsValueType ? Of(type).Links : [[]];
    }

    /// <summary>A field's name in the source, where the compiler has made it for a property or a parameter.</summary>
    public static string NameOf(FieldInfo field) => field.Name.TrimStart('<').Split('>')[0];

    /// <summary>Whether two values of a variable have the same bits and refer to the same objects.</summary>
    public static bool AreIdentical(Type type, object? a, object? b)
    {
        if (!type.IsValueType || a is null || b is null)
        {
            return ReferenceEquals(a, b);
        }

        var shape = Of(type);
        return shape.HasReferences
            ? Array.TrueForAll(shape.Fields, field => AreIdentical(field.FieldType, field.GetValue(a), field.GetValue(b)))
            : RuntimeHelpers.Equals(a, b);
    }
}
