using System.Globalization;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Debugging;

/// <summary>Writes the bits in a register or in memory as a value of some type.</summary>
internal static class ValueFormatter
{
    /// <summary>A value of a C# type, or without one a signed word.</summary>
    public static string Format(Processor processor, ulong bits, DataType? type, ValueShape shape)
    {
        if (shape.IsFloat)
        {
            return Real(processor.Machine, bits, shape.Width);
        }

        if (type?.Type == typeof(char) && IsPrintable(bits))
        {
            return $"'{(char)bits}' (0x{Numerals.Hex(bits, 2)})";
        }

        if (type is { IsSigned: false } && shape.Width != Bits.Unbounded)
        {
            return $"{bits} (0x{Numerals.Hex(bits, shape.Width / 4)})";
        }

        return new StateFormatter(processor).Value(bits, shape.Width);
    }

    public static string Real(Machine machine, ulong bits, int width)
    {
        // As a double, a single would show digits that it does not have.
        var value = machine.Convention.DecodeReal(bits, width);
        return width == 32 ? ((float)value).ToString(CultureInfo.InvariantCulture) : value.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Text in quotes, with escapes as in C.</summary>
    public static string Quote(ReadOnlySpan<byte> bytes) => '"' + string.Concat(Host.Decode(bytes).Select(Escape)) + '"';

    public static bool IsPrintable(ulong cell) => cell is >= ' ' and <= '~';

    private static string Escape(char character) => character switch
    {
        '\n' => "\\n",
        '\t' => "\\t",
        '"' or '\\' => $"\\{character}",
        _ when char.IsControl(character) => $"\\x{(int)character:X2}",
        _ => character.ToString(),
    };
}
