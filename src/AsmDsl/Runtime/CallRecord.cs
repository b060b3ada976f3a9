using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using AsmDsl.Execution;
using AsmDsl.Simulation;

namespace AsmDsl.Runtime;

/// <summary>The arguments of a machine's latest call, kept so that a fault can say how to make that call in the debugger.</summary>
/// <remarks>The buffers are used again, so repeating a call allocates nothing.</remarks>
internal sealed class CallRecord
{
    private const int MostElements = 200;

    private (Array? Buffer, int Length)[] arguments = [];
    private RoutineSignature? signature;
    private bool wasMachineFresh;

    public void Begin(RoutineSignature called, bool isMachineFresh)
    {
        signature = called;
        wasMachineFresh = isMachineFresh;
        if (arguments.Length < called.Parameters.Length)
        {
            arguments = new (Array?, int)[called.Parameters.Length];
        }
    }

    /// <summary>Keeps the elements of an argument. A number is one element, and a string is its bytes and a zero.</summary>
    public void Keep<T>(int index, ReadOnlySpan<T> values)
    {
        ref var argument = ref arguments[index];
        argument.Length = values.Length;
        if (values.Length > MostElements)
        {
            return;
        }

        if (argument.Buffer?.GetType() != typeof(T[]) || argument.Buffer.Length < values.Length)
        {
            argument.Buffer = new T[values.Length];
        }

        values.CopyTo((T[])argument.Buffer);
    }

    /// <summary>The last lines of a fault's message, or null if the routine has no label.</summary>
    public string? HowToStep(Processor processor)
    {
        var space = processor.Machine.CodeSpace;
        var label = signature is null ? null : processor.Image.LabelBefore(space, (ulong)signature.Address);
        if (label is null || label.Value != signature!.Address)
        {
            return null;
        }

        // The debugger loads assembly files, and a program from a builder has none.
        var path = processor.Image.SourceMap.Find(space, (ulong)signature.Address)?.Location.Path;
        if (string.IsNullOrEmpty(path) || path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase))
        {
            return $"\nTo step through this call, use Enter({Quote(label.Name)}, ...) and Step(), or set RunOptions.Trace.";
        }

        var options = processor.Options;
        var isTooLong = arguments.Take(signature.Parameters.Length).Any(argument => argument.Length > MostElements);
        var values = isTooLong ? "..." : string.Join(", ", signature.Parameters.Select(Describe));
        var settings = options.Settings?.Select(setting => $"{Quote(setting.Key)}: {Literal(setting.Value)}");
        string?[] members =
        [
            $"\"program\": {Quote(path)}",
            $"\"machine\": {Quote(processor.Machine.FullId)}",
            settings is null ? null : $"\"settings\": {{ {string.Join(", ", settings)} }}",
            $"\"routine\": {Quote(label.Name)}",
            $"\"arguments\": [{values}]",
            options.Checked ? "\"checked\": true" : null,
            options.CheckLeaks ? "\"checkLeaks\": true" : null,
            options.Scramble ? "\"scramble\": true" : null,
            options.Seed != 0 ? $"\"seed\": {Literal(options.Seed)}" : null,
        ];
        var caveat = wasMachineFresh ? string.Empty : ", on a machine without the earlier calls";
        return $"\nTo step through this call{caveat}, launch the editor's debugger with:\n"
            + $"  {{ \"type\": \"asmdsl\", \"request\": \"launch\", {string.Join(", ", members.OfType<string>())} }}";
    }

    private static string Quote(string text)
    {
        var wellFormed = Encoding.UTF8.GetBytes(text);
        return $"\"{JsonEncodedText.Encode(wellFormed, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
    }

    private static string Literal(object? value)
    {
        // An editor reads JSON numbers as doubles, so one that would not survive that is given as text.
        const int ExactDigits = 15;
        var text = Convert.ToString(value is char character ? (int)character : value, CultureInfo.InvariantCulture)!;
        return value switch
        {
            bool truth => truth ? "true" : "false",
            _ when text.Length > ExactDigits || !char.IsAsciiDigit(text[^1]) => Quote(text),
            _ => text,
        };
    }

    private string Describe(RoutineValue parameter, int index)
    {
        var (buffer, length) = arguments[index];
        var elements = buffer!.Cast<object>().Take(length).ToList();
        var isArray = parameter.Type.IsArray || parameter.Type.IsByRefLike;
        var isString = parameter.Type == typeof(string);
        var value = buffer switch
        {
            _ when isArray => $"[{string.Join(", ", elements.Select(Literal))}]",
            byte[] bytes when isString => Quote(Encoding.UTF8.GetString(bytes, 0, length - 1)),
            _ when isString => "null",
            _ => Literal(elements[0]),
        };

        // The source may have no @routine, so the debugger is told whatever it could not guess from the value.
        var type = isString ? "string" : DataTypes.Find(isArray ? buffer!.GetType().GetElementType()! : parameter.Type)?.Name;
        if (parameter.Register is { } register)
        {
            return $"{{ \"type\": \"{type}\", \"register\": {Quote(register)}, \"value\": {value} }}";
        }

        return type is "int" or "uint" or "string" or "bool" ? value : $"{{ \"type\": \"{type}\", \"value\": {value} }}";
    }
}
