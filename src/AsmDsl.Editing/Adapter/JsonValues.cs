using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using AsmDsl.Annotations;
using AsmDsl.Debugging;
using AsmDsl.Execution;

namespace AsmDsl.Editing.Adapter;

/// <summary>Turns the JSON arguments of a launch into the C# values that a routine takes.</summary>
internal static class JsonValues
{
    /// <summary>The parameter that an argument stands for where there is no <c>@routine</c> to say.</summary>
    public static SignatureValue Guess(JsonElement argument, int index)
    {
        var details = new Fields(argument);
        var value = ValueOf(argument);
        var typeName = details.Text("type");
        var isArray = value.ValueKind == JsonValueKind.Array;
        List<JsonElement> elements = isArray ? [.. value.EnumerateArray()] : [value];
        typeName ??= value.ValueKind is JsonValueKind.String or JsonValueKind.Null ? "string" : GuessScalar(elements);

        var type = typeName == "string"
            ? CarriedType.String
            : new CarriedType(
                CarriedType.FindScalar(typeName) ?? throw new DebuggerException($"expected a type such as int or byte, not '{typeName}'"),
                isArray ? PassedAs.Span : PassedAs.Value);
        return new SignatureValue(type, $"argument {index + 1}", details.Text("register"));
    }

    public static object? Convert(JsonElement argument, SignatureValue parameter)
    {
        var value = ValueOf(argument);
        var scalar = parameter.Type.Scalar;
        try
        {
            return parameter.Type.PassedAs switch
            {
                PassedAs.Value => ToScalar(value, scalar),
                PassedAs.String => value.GetString(),
                _ => ToArray(value, scalar),
            };
        }
        catch (Exception failure) when (failure is FormatException or OverflowException or InvalidOperationException)
        {
            throw new DebuggerException($"{parameter.Name} must be of type {parameter.Type}, which {value.GetRawText()} is not");
        }
    }

    private static JsonElement ValueOf(JsonElement argument) =>
        argument.ValueKind == JsonValueKind.Object && argument.TryGetProperty("value", out var value) ? value : argument;

    private static string GuessScalar(List<JsonElement> elements)
    {
        if (elements is [{ ValueKind: JsonValueKind.True or JsonValueKind.False }, ..])
        {
            return "bool";
        }

        var numbers = elements.FindAll(element => element.ValueKind == JsonValueKind.Number);
        return numbers switch
        {
            _ when numbers.TrueForAll(number => number.TryGetInt32(out _)) => "int",
            _ when numbers.TrueForAll(number => number.TryGetUInt32(out _)) => "uint",
            _ when numbers.TrueForAll(number => number.TryGetInt64(out _)) => "long",
            _ => "double",
        };
    }

    private static Array ToArray(JsonElement value, DataType scalar)
    {
        var isText = value.ValueKind == JsonValueKind.String && scalar.Width == 8;
        List<object> elements = isText
            ? [.. Encoding.UTF8.GetBytes(value.GetString()!).Select(cell => FromInteger(cell, scalar))]
            : [.. value.EnumerateArray().Select(element => ToScalar(element, scalar))];
        var array = Array.CreateInstance(scalar.Type, elements.Count);
        Array.Copy(elements.ToArray(), array, elements.Count);
        return array;
    }

    /// <summary>A number may be given as text, which keeps all its digits.</summary>
    private static object ToScalar(JsonElement value, DataType scalar)
    {
        var isText = value.ValueKind == JsonValueKind.String;
        var text = isText ? value.GetString()! : value.GetRawText();
        return text switch
        {
            [var only] when isText && scalar.Type == typeof(char) => only,
            "true" or "false" when scalar.Type == typeof(bool) => text == "true",
            _ when scalar.IsFloat => System.Convert.ChangeType(text, scalar.Type, CultureInfo.InvariantCulture),
            ['0', 'x', _, ..] =>
                FromInteger(BigInteger.Parse("0" + text[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture), scalar),
            _ => FromInteger(BigInteger.Parse(text, CultureInfo.InvariantCulture), scalar),
        };
    }

    private static object FromInteger(BigInteger number, DataType scalar)
    {
        if (scalar.Type == typeof(BigInteger))
        {
            return number;
        }

        object narrowed = number.Sign < 0 ? (long)number : (object)(ulong)number;
        return System.Convert.ChangeType(narrowed, scalar.Type, CultureInfo.InvariantCulture);
    }
}
