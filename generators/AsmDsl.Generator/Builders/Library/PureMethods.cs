using System.Numerics;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Builders;

/// <summary>
/// The methods of .NET that evaluation may really call. Each gives the same result on every run, touches nothing but its arguments,
/// reaches user code only through a delegate, and takes a time that follows from the size of its arguments.
/// </summary>
internal static class PureMethods
{
    // ModPow takes a time that grows as the cube of this.
    private const int LongestModulusBytes = 256;

    private static readonly HashSet<string> NumericTypes = Words("""
        SByte Byte Int16 UInt16 Int32 UInt32 Int64 UInt64 Single Double Char Boolean BigInteger
        Math MathF BitOperations BitConverter BinaryPrimitives Convert
        """);

    private static readonly HashSet<string> CollectionTypes = Words("""
        List Dictionary KeyCollection ValueCollection HashSet Stack Queue KeyValuePair CollectionExtensions ImmutableArray
        ImmutableArrayExtensions
        ICollection IList IDictionary ISet IReadOnlyCollection IReadOnlyList IReadOnlyDictionary IReadOnlySet IGrouping ILookup
        Array Enumerable
        """);

    private static readonly HashSet<string> QuickMembers = Words("""
        get_Count get_Length get_Rank get_Item set_Item get_Key get_Value get_Keys get_Values get_Chars get_IsEmpty GetLength GetUpperBound
        Add TryAdd TryGetValue GetValueOrDefault ContainsKey Push Pop TryPop Peek TryPeek Enqueue Dequeue TryDequeue
        """);

    private static readonly HashSet<string> CollectionMembers = Words("""
        .ctor AddRange Insert InsertRange Remove RemoveAt RemoveAll RemoveRange Clear Contains ContainsValue IndexOf LastIndexOf
        BinarySearch
        Find FindAll FindIndex FindLast Exists TrueForAll ForEach ConvertAll GetRange Slice Sort Reverse Copy CopyTo Clone Fill Resize Empty
        UnionWith IntersectWith ExceptWith Overlaps SetEquals IsSubsetOf Create ToImmutableArray
        Range Repeat Select SelectMany Where Concat Append Prepend Zip Index Chunk Skip SkipLast SkipWhile Take TakeLast
        TakeWhile AsEnumerable
        Distinct DistinctBy Union Intersect Except GroupBy Order OrderDescending OrderBy OrderByDescending ThenBy ThenByDescending
        Any All Count LongCount Sum Average Min Max MinBy MaxBy Aggregate SequenceEqual ElementAt ElementAtOrDefault
        First FirstOrDefault Last LastOrDefault Single SingleOrDefault ToArray ToList ToDictionary ToHashSet ToLookup
        """);

    private static readonly HashSet<string> StringMembers = Words("""
        .ctor get_Length get_Chars IsNullOrEmpty IsNullOrWhiteSpace Equals CompareOrdinal Contains StartsWith EndsWith IndexOf
        LastIndexOf IndexOfAny
        Substring Insert Remove Replace Split Trim TrimStart TrimEnd PadLeft PadRight ToCharArray ToUpper ToLower
        ToUpperInvariant ToLowerInvariant
        """);

    private static readonly HashSet<string> SizedMethods = Words(".ctor Range Repeat PadLeft PadRight Append Resize");
    private static readonly HashSet<string> SizeParameters = Words("count capacity totalWidth repeatCount newSize");

    public static bool IsGuard(IMethodSymbol method) =>
        RealTypes.DotNetName(method.ContainingType) is nameof(ArgumentException) or nameof(ArgumentNullException)
            or nameof(ArgumentOutOfRangeException)
        && method.Name.StartsWith("ThrowIf", StringComparison.Ordinal);

    /// <summary>
    /// Whether a method is on the list. A parameter of type object could lead to a user's <c>ToString</c> or <c>IConvertible</c>.
    /// </summary>
    public static bool Contains(IMethodSymbol method)
    {
        var takesAnything = method.OriginalDefinition.Parameters.Any(parameter => parameter.Type.SpecialType == SpecialType.System_Object);
        return IsGuard(method) || (!takesAnything && IsListed(RealTypes.DotNetName(method.ContainingType), method));
    }

    /// <summary>Whether a method takes about the same time however large its collection is.</summary>
    public static bool IsQuick(IMethodSymbol method) => method.ContainingType.Name switch
    {
        "ImmutableArray" => method.MethodKind == MethodKind.PropertyGet,
        "HashSet" => method.Name is "Contains" or "Remove" || QuickMembers.Contains(method.Name),
        _ => QuickMembers.Contains(method.Name),
    };

    /// <summary>The number of items or characters that a call is asked to make.</summary>
    public static long RequestedSize(IMethodSymbol method, object?[] arguments)
    {
        var sizes = method.Parameters.Where(parameter => SizedMethods.Contains(method.Name) && SizeParameters.Contains(parameter.Name));
        return sizes.Sum(parameter => arguments[parameter.Ordinal] is int size ? Math.Max(0L, size) : 0);
    }

    /// <summary>The parameters that an overload may add at the end, to make a method independent of the culture.</summary>
    public static Type[] CultureParametersOf(IMethodSymbol method) => method.Name switch
    {
        _ when IsCulturalSearch(method) => [typeof(StringComparison)],
        nameof(string.ToUpper) or nameof(string.ToLower) => [typeof(System.Globalization.CultureInfo)],
        _ when NumericTypes.Contains(method.ContainingType.Name) => [typeof(IFormatProvider)],
        _ => [],
    };

    /// <summary>Whether a listed method stays exact and bounded with these arguments.</summary>
    /// <param name="method">The method.</param>
    /// <param name="receiver">What it is called on.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="resolve">Replaces the type parameters in a type.</param>
    public static bool Accepts(IMethodSymbol method, object? receiver, object?[] arguments, Func<ITypeSymbol?, ITypeSymbol?> resolve)
    {
        if (method.Parameters.Any(parameter => IsCultural(parameter, arguments[parameter.Ordinal])))
        {
            return false;
        }

        if (IsCulturalSearch(method))
        {
            // Only here is a search by the rules of a language sure to agree with an ordinal one.
            return $"{receiver}{arguments[0]}".All(c => c is >= ' ' and <= '~');
        }

        if (SortKeyOf(method) is { } key)
        {
            var hasComparer =
                method.Parameters.Any(each => each.Type.Name is "IComparer" or "Comparison" && arguments[each.Ordinal] is not null);
            return hasComparer || HasFixedOrder(resolve(key));
        }

        return (method.Name, receiver, arguments) switch
        {
            (nameof(BigInteger.Pow), _, [BigInteger number, int power]) =>
                !(BigInteger.Log(BigInteger.Abs(number), 2) * power > Primitives.LargestSize),
            (nameof(BigInteger.ModPow), _, _) =>
                arguments.OfType<BigInteger>().All(number => number.ToByteArray().Length <= LongestModulusBytes),
            (nameof(BigInteger.Parse) or nameof(BigInteger.TryParse), _, [string text, ..]) => !HasHugeExponent(method, text),
            (nameof(string.Replace), string text, [_, string added, ..]) =>
                (long)text.Length * added.Length <= 64L * Primitives.LargestSize,

            // These would leave null where the default of an erased struct is due.
            (nameof(Array.Clear) or nameof(Array.Resize), null, [object[] array, ..]) => array.GetType() != typeof(object[]),
            _ => true,
        };
    }

    private static bool IsListed(string? type, IMethodSymbol method) => type switch
    {
        null => false,
        nameof(String) => StringMembers.Contains(method.Name),
        "StringBuilder" => method.Name is ".ctor" or "Append" or "Clear" or "get_Length" or "get_Chars",
        "Encoding" => method.Name is "get_ASCII" or "get_UTF8" or "get_Latin1" or "get_Unicode" or "get_BigEndianUnicode" or "GetBytes"
            or "GetString",
        nameof(StringComparer) => method.Name is "get_Ordinal" or "get_OrdinalIgnoreCase",
        "CultureInfo" => method.Name == "get_InvariantCulture",
        _ when NumericTypes.Contains(type) => IsExactNumericMember(method),
        _ => CollectionTypes.Contains(type) && (QuickMembers.Contains(method.Name) || CollectionMembers.Contains(method.Name)),
    };

    private static bool IsExactNumericMember(IMethodSymbol method)
    {
        var dependsOnProcessor = method.Name.Contains("Estimate") || method.Name.Contains("Native");
        var dependsOnCulture = method.Name == "TryParse" && method.ContainingType.Name is nameof(Single) or nameof(Double);
        var isFormatting = method.Name is nameof(ToString) or "TryFormat" && !method.IsStatic;
        var isOfOtherType = method.ReturnType.SpecialType is SpecialType.System_DateTime or SpecialType.System_Decimal;
        return !(dependsOnProcessor || dependsOnCulture || isFormatting || isOfOtherType || method.Name == nameof(GetHashCode));
    }

    private static bool HasHugeExponent(IMethodSymbol method, string text) =>
        Primitives.IsBigInteger(method.ContainingType)
            && System.Text.RegularExpressions.Regex.IsMatch(text, @"^[^a-dA-DfF]*[eE]\+?\d{5,}\s*$");

    private static bool IsCultural(IParameterSymbol parameter, object? argument) => parameter.Type.Name switch
    {
        nameof(StringComparison) => argument is not ((int)StringComparison.Ordinal or (int)StringComparison.OrdinalIgnoreCase),
        "CultureInfo" => parameter.ContainingSymbol.Name is not (nameof(string.ToUpper) or nameof(string.ToLower)),
        _ => false,
    };

    private static bool IsCulturalSearch(IMethodSymbol method) =>
        method is { Name: "StartsWith" or "EndsWith" or "IndexOf" or "LastIndexOf", ContainingType.SpecialType: SpecialType.System_String }
        && method.Parameters[0].Type.SpecialType == SpecialType.System_String
        && method.Parameters.All(parameter => parameter.Type.Name != nameof(StringComparison));

    /// <summary>The type by which a method orders items, if it orders them.</summary>
    private static ITypeSymbol? SortKeyOf(IMethodSymbol method) => method.Name switch
    {
        "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" or "MinBy" or "MaxBy" => method.TypeArguments[1],
        "Min" or "Max" when method.ContainingType.Name == nameof(Enumerable) => method.ReturnType,
        "Order" or "OrderDescending" or "Sort" or "BinarySearch" =>
            method.TypeArguments.Concat(method.ContainingType.TypeArguments).FirstOrDefault() ?? method.ContainingType,
        _ => null,
    };

    // The order of strings depends on the culture, and that of the user's types on the user's code.
    private static bool HasFixedOrder(ITypeSymbol? type) => Primitives.Underlying(type) switch
    {
        INamedTypeSymbol { IsTupleType: true, TupleElements.Length: < 8 } tuple =>
            tuple.TupleElements.All(element => HasFixedOrder(element.Type)),
        var plain => RealTypes.DotNetName(plain) is { } name && NumericTypes.Contains(name),
    };

    private static HashSet<string> Words(string text) => [.. text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)];
}
