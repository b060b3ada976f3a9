using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace AsmDsl.Generator.Builders;

// The few methods of .NET that cannot be really called: they take spans, or must know a type that is erased.
internal sealed partial class Interpreter
{
    private static ITypeSymbol? TypeBeforeBoxing(IOperation operation) =>
        operation is IConversionOperation { Type.SpecialType: SpecialType.System_Object } boxing ? boxing.Operand.Type : operation.Type;

    private static object ValuesOfEnum(ITypeSymbol? type)
    {
        if (type?.TypeKind != TypeKind.Enum || RealTypes.Of(type) is not { } real)
        {
            return Unknown.Value;
        }

        // .NET sorts them as unsigned numbers.
        var constants = type.GetMembers().OfType<IFieldSymbol>().Select(member => member.ConstantValue).OfType<object>();
        var sorted = constants.OrderBy(value => Primitives.AsInteger(value)!.Value & ulong.MaxValue).ToArray();
        var values = Array.CreateInstance(real, sorted.Length);
        Array.Copy(sorted, values, sorted.Length);
        return values;
    }

    /// <summary>Returns false if the method is not one of these.</summary>
    private bool TryIntrinsic(IOperation site, IMethodSymbol method, object? receiver, object?[] arguments, out object? result)
    {
        var owner = RealTypes.DotNetName(method.ContainingType);
        switch (owner, method.Name)
        {
            case (_, nameof(ToString)) when !method.IsStatic:
                result = CallToString(site, receiver, arguments);
                return true;
            case (nameof(Nullable), _) when !method.IsStatic:
                result = CallOnNullable(site, method, receiver, arguments);
                return true;
            case ("Span" or "ReadOnlySpan", _):
                result = CallOnSpan(site, method.Name, receiver, arguments);
                return true;
            case ("MemoryExtensions", _) when isStrict:
                result = CallOnSpan(site, method.Name, arguments[0], [.. arguments.Skip(1)]);
                return true;
            case (nameof(String), nameof(string.Join) or nameof(string.Concat)):
                result = Join(site, method, arguments);
                return true;
            case (nameof(String), nameof(string.Format)):
                result = FormatComposite(site, method, arguments);
                return true;
            case (nameof(StringBuilder), nameof(StringBuilder.Append)) when arguments is [not char[]]:
                result = Primitives.Format(arguments[0], null) is { } text ? ((StringBuilder)receiver!).Append(text) : Unknown.Value;
                return true;
            case (nameof(Enum), nameof(Enum.HasFlag)):
                var flags = Primitives.AsInteger(arguments[0]);
                result = flags is null ? Unknown.Value : (Primitives.AsInteger(receiver) & flags) == flags;
                return true;
            case (nameof(Enum), nameof(Enum.GetValues)) when isStrict && method.IsGenericMethod:
                result = ValuesOfEnum(Resolve(method.TypeArguments[0]));
                return true;
            case ("Debug", _) when IsAssertion(site, method) && arguments[0] is bool holds:
                result = holds ? null : Throws(site, "the assertion fails");
                return true;
            case (nameof(Enumerable), nameof(Enumerable.Range) or nameof(Enumerable.Repeat)) when !isStrict:
                result = ListEagerly(site, method, arguments);
                return true;
            default:
                result = null;
                return false;
        }
    }

    private object CallToString(IOperation site, object? receiver, object?[] arguments)
    {
        var hasOnlyFormat = arguments.All(argument => argument is string or CultureInfo);
        if (site is not IInvocationOperation { TargetMethod.Name: nameof(ToString), Instance: { } instance } || !hasOnlyFormat)
        {
            return Unknown.Value;
        }

        return Primitives.Format(receiver, Resolve(instance.Type), arguments.FirstOrDefault() as string) ?? (object)Unknown.Value;
    }

    private object? CallOnNullable(IOperation site, IMethodSymbol method, object? receiver, object?[] arguments) => method.Name switch
    {
        "get_HasValue" => receiver is not null,
        "get_Value" => receiver ?? Throws(site, "it has no value"),
        "GetValueOrDefault" => receiver ?? (arguments is [var fallback] ? fallback : DefaultOf(method.ReturnType)),
        _ => Unknown.Value,
    };

    private object? CallOnSpan(IOperation site, string name, object? receiver, object?[] arguments)
    {
        if (SpanValue.From(receiver) is not { } span || IsLost(receiver))
        {
            return Unknown.Value;
        }

        return (name, arguments) switch
        {
            ("get_Length", _) => span.Length,
            ("get_IsEmpty", _) => span.Length == 0,
            ("get_Item", [var index]) => ElementOf(site, span, index) is { } element ? element.Value : Unknown.Value,
            _ when !isStrict => Unknown.Value,
            ("AsSpan", []) => span,
            ("AsSpan", [Range range]) => Slice(site, span, range),
            ("AsSpan" or "Slice", [int start]) => Slice(site, span, start, span.Length - start),
            ("AsSpan" or "Slice", [int start, int length]) => Slice(site, span, start, length),
            _ => CallOnAllItems(site, name, span, arguments),
        };
    }

    private object? CallOnAllItems(IOperation site, string name, SpanValue span, object?[] arguments)
    {
        var items = Enumerate(site, span)!.ToList();
        var takesItem = site is IInvocationOperation { TargetMethod.Parameters: [_, { Type.IsRefLikeType: false }, ..] };
        switch (name, arguments)
        {
            case ("ToArray", []):
                return span.ToArray();
            case ("Contains", [_] or [_, null]) when takesItem:
                return items.Contains(arguments[0]);
            case ("IndexOf", [_] or [_, null]) when takesItem:
                return items.IndexOf(arguments[0]);
            case ("SequenceEqual", [_] or [_, null]) when Enumerate(site, arguments[0]) is { } others:
                return items.SequenceEqual(others);
            case ("Reverse", []):
                Array.Reverse(span.Array, span.Start, span.Length);
                return null;
            case ("Fill", [var value]):
                return WriteItems(site, span, [.. items.Select(_ => value)]);
            case ("CopyTo", [var other]) when SpanValue.From(other) is { } destination:
                return WriteItems(site, destination, items);
            default:
                return Unknown.Value;
        }
    }

    private object? WriteItems(IOperation site, SpanValue span, List<object?> items)
    {
        for (var i = 0; i < items.Count; i++)
        {
            Store(ElementOf(site, span, i), items[i]);
        }

        return null;
    }

    // A lenient interpreter has no real queries, but these two are common enough in loops to be worth an array.
    private object ListEagerly(IOperation site, IMethodSymbol method, object?[] arguments)
    {
        if (arguments[1] is not int count || count < 0 || count > mostSteps - steps)
        {
            return Unknown.Value;
        }

        Step(site, count);
        if (method.Name == nameof(Enumerable.Repeat))
        {
            return Enumerable.Repeat(arguments[0], count).ToArray();
        }

        return arguments[0] is int first ? Enumerable.Range(0, count).Select(i => (object)(first + i)).ToArray() : Unknown.Value;
    }

    /// <summary>The values that some parameters give, each with its type, where a collection gives its items.</summary>
    private IEnumerable<(object? Value, ITypeSymbol? Type)> Spread(
        IOperation site, IEnumerable<IParameterSymbol> parameters, object?[] arguments) =>
        parameters.SelectMany(parameter =>
        {
            var argument = arguments[parameter.Ordinal];
            var itemType = parameter.Type.SpecialType == SpecialType.System_String ? null : ItemTypeOf(parameter.Type);
            var items = itemType is null ? [argument] : Enumerate(site, argument) ?? [Unknown.Value];
            return items.Select(item => (item, itemType));
        });

    private object Join(IOperation site, IMethodSymbol method, object?[] arguments)
    {
        var hasSeparator = method.Name == nameof(string.Join);
        var separator = hasSeparator ? Primitives.Format(arguments[0], null) : string.Empty;
        if (separator is null || (hasSeparator && arguments.Length != 2))
        {
            return Unknown.Value;
        }

        var parts = Spread(site, method.Parameters.Skip(hasSeparator ? 1 : 0), arguments);
        return JoinText(separator, parts.Select(part => Primitives.Format(part.Value, part.Type)));
    }

    /// <summary>Unknown if a part is null, or if the whole is too long.</summary>
    private static object JoinText(string separator, IEnumerable<string?> parts)
    {
        var all = parts.ToList();
        var isTooLong = all.Sum(part => (long)separator.Length + part?.Length) > Primitives.LargestSize;
        return all.Contains(null) || isTooLong ? Unknown.Value : string.Join(separator, all);
    }

    private object? FormatComposite(IOperation site, IMethodSymbol method, object?[] arguments)
    {
        var formatAt = method.Parameters[0].Type.Name == nameof(IFormatProvider) ? 1 : 0;
        var values = Spread(site, method.Parameters.Skip(formatAt + 1), arguments).Select(part => part.Value).ToArray();
        var hasOwnProvider = formatAt == 1 && arguments[0] is not (null or CultureInfo);
        if (arguments[formatAt] is not string format || hasOwnProvider || !values.All(Primitives.IsScalar))
        {
            return Unknown.Value;
        }

        var longest = format.Count(c => c == '{') * values.Sum(SizeOf);
        var mayBeHuge = longest > 64L * Primitives.LargestSize || Regex.IsMatch(format, @"\{[^}]*[1-9]\d{3}");
        return mayBeHuge ? Unknown.Value : RunReal(site, () => string.Format(CultureInfo.InvariantCulture, format, values));
    }

    private object Interpolate(IInterpolatedStringOperation text) => JoinText(string.Empty, text.Parts.Select(TextOf));

    private string? TextOf(IInterpolatedStringContentOperation part)
    {
        if (part is IInterpolatedStringTextOperation literal)
        {
            return Evaluate(literal.Text) as string;
        }

        if (part is not IInterpolationOperation hole)
        {
            PassOver(part, [.. part.ChildOperations]);
            return null;
        }

        var format = hole.FormatString?.ConstantValue.Value as string;
        var text = Primitives.Format(Evaluate(hole.Expression), Resolve(TypeBeforeBoxing(hole.Expression)), format);
        return (hole.Alignment?.ConstantValue.Value as int? ?? 0) switch
        {
            > Primitives.LargestSize or < -Primitives.LargestSize => null,
            < 0 and var width => text?.PadRight(-width),
            var width => text?.PadLeft(width),
        };
    }
}
