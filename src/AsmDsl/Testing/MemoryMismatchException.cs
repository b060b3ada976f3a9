using System.Numerics;
using System.Text;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;
using static System.FormattableString;

namespace AsmDsl;

/// <summary>Memory does not hold what a test expected. The message lists the differences by label.</summary>
public sealed class MemoryMismatchException : Exception
{
    private const int MostRows = 16;

    private MemoryMismatchException(string message)
        : base(message)
    {
    }

    /// <summary>Throws if some elements differ from those expected.</summary>
    internal static void Check<T>(Processor processor, DataView<T> view, ReadOnlySpan<T> expected, int width)
    {
        var formatter = new StateFormatter(processor);
        var rows = new StringBuilder();
        var differences = 0;
        for (var i = 0; i < Math.Min(view.Count, expected.Length); i++)
        {
            if (EqualityComparer<T>.Default.Equals(view[i], expected[i]))
            {
                continue;
            }

            differences++;
            if (differences <= MostRows)
            {
                var place = formatter.Place(processor.Machine.DataSpace, (ulong)view.AddressOf(i));
                rows.Append(Invariant($"\n  [{i}] at {place}: expected {Show(expected[i])}, found {Show(view[i])}"));
            }
        }

        var name = formatter.Place(processor.Machine.DataSpace, (ulong)view.Address);
        if (view.Count != expected.Length)
        {
            throw new MemoryMismatchException(Invariant($"{name} has {view.Count} elements, but {expected.Length} were expected{rows}"));
        }

        if (differences > 0)
        {
            var more = differences > MostRows ? Invariant($"\n  and {differences - MostRows} more") : string.Empty;
            var verb = differences == 1 ? "differs" : "differ";
            var summary = Invariant($"{differences} of the {view.Count} elements of {name} {verb}");
            throw new MemoryMismatchException($"{summary}:{rows}{more}{processor.ReplayNote}");
        }

        string Show(T value) => value switch
        {
            float or double or bool or BigInteger => Invariant($"{value}"),
            char character => Invariant($"'{character}' (0x{(int)character:X2})"),
            _ when width >= 64 => Invariant($"{value}"),
            _ => Invariant($"{value} (0x{Numerals.Hex(Scalars.ToBits(processor, value, 64) & Bits.Mask(width), width / 4)})"),
        };
    }
}
