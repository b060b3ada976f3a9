using System.Globalization;
using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>A <c>struct tm</c> in memory, and strftime's formats in the C locale. A field is read only if it is needed.</summary>
internal sealed class CTimeFormat(CCall call, long address)
{
    private static readonly DateTimeFormatInfo Names = DateTimeFormatInfo.InvariantInfo;

    public long Second => Field(0);

    public long Minute => Field(1);

    public long Hour => Field(2);

    public long Day => Field(3);

    /// <summary>From zero.</summary>
    public long Month => Field(4);

    public long Year => Field(5) + 1900;

    /// <summary>From zero, for Sunday.</summary>
    private long Weekday => Field(6);

    private long DayOfYear => Field(7);

    public string Format(string format)
    {
        var text = new StringBuilder();
        for (var i = 0; i < format.Length; i++)
        {
            if (format[i] != '%' || i + 1 == format.Length)
            {
                text.Append(format[i]);
                continue;
            }

            var start = i++;
            var hasFlag = format[i] is '-' or '_' or '0' or '^' or 'E' or 'O' && i + 1 < format.Length;
            var flag = hasFlag ? format[i++] : '\0';
            var part = Convert(format[i], flag) ?? format.Substring(start, i - start + 1);
            text.Append(flag == '^' ? part.ToUpperInvariant() : part);
        }

        return text.ToString();
    }

    private static string NameOf(string[] names, long index) => names.ElementAtOrDefault((int)index) is { Length: > 0 } name ? name : "?";

    private long Field(int index) => call.LoadInt(address + (4 * index));

    private string? Convert(char letter, char flag)
    {
        return letter switch
        {
            'a' => NameOf(Names.AbbreviatedDayNames, Weekday),
            'A' => NameOf(Names.DayNames, Weekday),
            'b' or 'h' => NameOf(Names.AbbreviatedMonthNames, Month),
            'B' => NameOf(Names.MonthNames, Month),
            'c' => Format("%a %b %e %T %Y"),
            'C' => Number(Year / 100),
            'd' => Number(Day),
            'D' or 'x' => Format("%m/%d/%y"),
            'e' => Number(Day, padding: ' '),
            'F' => Format("%Y-%m-%d"),
            'H' => Number(Hour),
            'I' => Number(((Hour + 11) % 12) + 1),
            'j' => Number(DayOfYear + 1, digits: 3),
            'k' => Number(Hour, padding: ' '),
            'l' => Number(((Hour + 11) % 12) + 1, padding: ' '),
            'm' => Number(Month + 1),
            'M' => Number(Minute),
            'n' => "\n",
            'p' => Hour < 12 ? "AM" : "PM",
            'P' => Hour < 12 ? "am" : "pm",
            'r' => Format("%I:%M:%S %p"),
            'R' => Format("%H:%M"),
            'S' => Number(Second),
            't' => "\t",
            'T' or 'X' => Format("%H:%M:%S"),
            'u' => Number(((Weekday + 6) % 7) + 1, digits: 1),
            'U' => Number((DayOfYear + 7 - Weekday) / 7),
            'w' => Number(Weekday, digits: 1),
            'W' => Number((DayOfYear + 7 - ((Weekday + 6) % 7)) / 7),
            'y' => Number(Year % 100),
            'Y' => Number(Year, digits: 1),
            'z' => "+0000",
            'Z' => "UTC",
            '%' => "%",
            _ => null,
        };

        string Number(long value, int digits = 2, char padding = '0') =>
            Numerals.Decimal(value).PadLeft(flag == '-' ? 0 : digits, flag switch { '_' => ' ', '0' => '0', _ => padding });
    }
}
