using System.Reflection;

namespace AsmDsl.Verification.State;

/// <summary>
/// The code that a claim may call without its being read: AsmDsl's own, and the parts of .NET that depend on nothing but their arguments
/// and change nothing else. Writing to a log is allowed too, since no claim can read it back.
/// </summary>
internal static class TrustedCode
{
    private static readonly HashSet<string?> OwnAssemblies =
        ["AsmDsl.Runtime", "AsmDsl.Core", "AsmDsl.Machines", "AsmDsl.Building", "AsmDsl.Verification"];

    private static readonly HashSet<string?> Namespaces =
    [
        "System.Buffers.Binary", "System.Buffers.Text", "System.Collections", "System.Collections.Concurrent", "System.Collections.Frozen",
        "System.Collections.Generic", "System.Collections.Immutable", "System.Collections.ObjectModel", "System.Globalization",
        "System.Linq", "System.Numerics", "System.Runtime.Intrinsics", "System.Text", "System.Text.RegularExpressions",
    ];

    // By name, without any count of type parameters.
    private static readonly HashSet<string> Types =
    [
        "Array", "ArraySegment", "BitConverter", "Buffer", "CharEnumerator", "Convert", "Decimal", "Delegate", "Enum", "FormattableString",
        "Half", "Index", "Int128", "Lazy", "LazyHelper", "Math", "MathF", "Memory", "MemoryExtensions", "MulticastDelegate", "Nullable",
        "Object", "Random", "Range", "ReadOnlyMemory", "ReadOnlySpan", "Span", "String", "StringComparer", "TimeSpan", "Tuple",
        "TupleExtensions", "UInt128", "ValueTuple", "ValueType", "HashCode", "SearchValues",
        "IComparable", "IConvertible", "IDisposable", "IEquatable", "IFormattable", "IParsable", "ISpanFormattable", "ITuple",
        "CollectionsMarshal", "DefaultInterpolatedStringHandler", "FormattableStringFactory", "StrongBox",
        "Interlocked", "Lock", "Monitor", "Volatile", "Debug",
        "MarshalByRefObject", "MemoryStream", "Stream", "StringReader", "StringWriter", "TextReader", "TextWriter",
    ];

    // Of types that are not trusted as a whole.
    private static readonly HashSet<string> Members =
    [
        "AppContext.get_BaseDirectory", "CancellationToken.get_None", "Console.Write", "Console.WriteLine", "Trace.WriteLine",
        "Environment.get_CurrentManagedThreadId", "Environment.get_NewLine", "Path.Combine", "Path.Join",
        "File.Exists", "File.ReadAllBytes", "File.ReadAllLines", "File.ReadAllText", "File.ReadLines",
        "RuntimeHelpers.CreateSpan", "RuntimeHelpers.EnsureSufficientExecutionStack", "RuntimeHelpers.GetSubArray",
        "RuntimeHelpers.InitializeArray", "MemberInfo.get_Name", "Type.GetTypeFromHandle", "Type.op_Equality", "Type.op_Inequality",
    ];

    // Of types that are.
    private static readonly HashSet<string> Exceptions =
    [
        "Delegate.CreateDelegate", "Enumerable.Shuffle", "Lazy.get_IsValueCreated", "Random.get_Shared", "GxDisplay.SavePng",
    ];

    /// <summary>Whether a type's code has to be read. That is so for all but AsmDsl's, .NET's and the compiler's.</summary>
    public static bool IsUsers(Type type) => !(type.HasElementType || IsOwn(type) || IsFramework(type) || IsTool(type));

    public static bool IsOwn(Type type) => OwnAssemblies.Contains(NameOf(type.Assembly));

    public static bool IsCoverageTool(Type? type) => type?.Namespace is { } space
        && (space.StartsWith("Coverlet.", StringComparison.Ordinal)
            || space.StartsWith("Microsoft.CodeCoverage", StringComparison.Ordinal));

    /// <summary>Whether a member of a type that is not the user's may be used.</summary>
    public static bool Allows(MemberInfo member)
    {
        var type = member.DeclaringType!;
        var name = $"{ShortName(type)}.{member.Name}";
        return member switch
        {
            _ when Exceptions.Contains(name) => false,
            ConstructorInfo constructor when type == typeof(Random) => constructor.GetParameters().Length > 0,
            MethodInfo method when type == typeof(Activator) => method.IsGenericMethod,
            MethodInfo { IsStatic: true } when member.Name.StartsWith("set_", StringComparison.Ordinal) => false,

            // All inputs add to the same counts, so a claim may hand them on but not look at them.
            MethodInfo when type == typeof(CodeCoverage) => false,
            MethodInfo when type == typeof(Prove) => member.Name is nameof(Prove.After) or nameof(Prove.Let),
            _ => Members.Contains(name) || Allows(type),
        };
    }

    /// <summary>Whether all the members of a type that is not the user's may be used, and its objects copied.</summary>
    public static bool Allows(Type type)
    {
        if (type.HasElementType || IsOwn(type) || IsTool(type))
        {
            return true;
        }

        if (type.IsPrimitive || type.IsAssignableTo(typeof(Delegate)) || type.IsAssignableTo(typeof(Exception)))
        {
            return true;
        }

        var outermost = Outermost(type);
        var isParallel = outermost.Name.StartsWith("Parallel", StringComparison.Ordinal);
        return Types.Contains(ShortName(outermost)) || (Namespaces.Contains(outermost.Namespace) && !isParallel);
    }

    public static string ShortName(Type type) => type.Name.Split('`')[0];

    private static bool IsFramework(Type type) =>
        NameOf(type.Assembly) is { } name && (name == "Microsoft.CSharp" || name.StartsWith("System.", StringComparison.Ordinal));

    /// <summary>The compiler's helpers, the counters of a coverage tool, and a test framework's assertions.</summary>
    private static bool IsTool(Type type) => IsCoverageTool(type) || Outermost(type).FullName is "<PrivateImplementationDetails>"
        or "Xunit.Assert" or "NUnit.Framework.Assert" or "Microsoft.VisualStudio.TestTools.UnitTesting.Assert";

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static string? NameOf(Assembly assembly) => assembly.FullName?.Split(',', 2)[0];
}
