using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>
/// One line of an object file, read a field at a time. A field that is not as asked ends the reading with a
/// <see cref="DamagedRecordException"/>.
/// </summary>
internal sealed class ObjectRecord(SourceSpan line)
{
    private const int MostHexDigits = 15;

    private readonly string text = line.Text.TrimEnd();
    private int position;
    private int start;

    public SourceSpan Span => line with { Length = text.Length };

    /// <summary>The field that was read last.</summary>
    public SourceSpan Last => new(line.Origin, line.Start + start, position - start);

    /// <summary>Characters that may stand before any field, and that end one.</summary>
    public string Separators { get; set; } = string.Empty;

    /// <summary>The number of characters that are still unread.</summary>
    public int Remaining => text.Length - position;

    /// <summary>The first character of the next field, or zero at the end.</summary>
    public char Next
    {
        get
        {
            SkipSeparators();
            return position < text.Length ? text[position] : '\0';
        }
    }

    public bool AtEnd => Next == '\0' && Remaining == 0;

    private bool AtSeparator => Separators.IndexOf(text[position]) >= 0;

    public static bool IsHexDigit(char c) => Literals.DigitValue(c) < 16;

    /// <summary>Takes up to <paramref name="width"/> characters, less the blanks that pad them.</summary>
    public string Text(string what, int width = int.MaxValue)
    {
        var field = Take(width).Trim();
        return field.Length > 0 ? field : throw Damaged($"{what} is missing");
    }

    /// <summary>Takes up to <paramref name="width"/> characters as they stand.</summary>
    public string Take(int width)
    {
        SkipSeparators();
        start = position;
        while (Remaining > 0 && position - start < width && !AtSeparator)
        {
            position++;
        }

        return text.Substring(start, position - start);
    }

    /// <summary>Takes exactly <paramref name="digits"/> hex digits, or, if that is zero, as many as the field has.</summary>
    public long Hex(string what, int digits = 0)
    {
        var field = Take(digits == 0 ? int.MaxValue : digits);
        var hasRightLength = field.Length is > 0 and <= MostHexDigits && field.Length >= digits;
        if (!hasRightLength || !field.All(IsHexDigit))
        {
            var count = digits == 0 ? string.Empty : $"{Numerals.Decimal(digits)} ";
            var found = field.Length == 0 ? "the record ends" : $"is '{Shorten(field)}'";
            throw Damaged($"{what} must be {count}hex digits, but {found}");
        }

        return Convert.ToInt64(field, 16);
    }

    /// <summary>Takes some fixed text, if it comes next.</summary>
    public bool Try(string fixedText)
    {
        if (AtEnd || string.CompareOrdinal(text, position, fixedText, 0, fixedText.Length) != 0)
        {
            return false;
        }

        start = position;
        position += fixedText.Length;
        return true;
    }

    public void End()
    {
        if (!AtEnd)
        {
            throw Damaged($"the record should end before '{Shorten(Take(int.MaxValue))}'");
        }
    }

    /// <summary>What to throw to blame the field that was read last.</summary>
    public DamagedRecordException Damaged(string message) => new(Last, message);

    private static string Shorten(string field) => field.Length > 20 ? field.Substring(0, 20) + "..." : field;

    private void SkipSeparators()
    {
        while (Remaining > 0 && AtSeparator)
        {
            position++;
        }
    }
}
