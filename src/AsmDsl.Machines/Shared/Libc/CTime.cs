using AsmDsl.Execution;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The functions of time.h, in UTC.</summary>
/// <remarks>A run has no real clock. Its own starts at a time drawn from the seed, and each step takes a microsecond.</remarks>
internal static class CTime
{
    private const long Million = 1_000_000;
    private const string Storage = ".comm __tm, 44; .comm __asctime, 32";

    public static CFunction[] Functions() =>
    [
        new("gettimeofday", 1, c => StoreTime(c, c.Word())),
        new("clock", 0, c => c.State.Steps),
        CFunction.Real("difftime", 0, c => (double)c.Int() - c.Int()) with { Parameters = [CTypes.Word, CTypes.Word] },
        new("gmtime", 1, c => Split(c, c.LoadInt(c.Word()), c.AddressOf("__tm"))) { Storage = Storage },
        new("localtime", 1, c => Split(c, c.LoadInt(c.Word()), c.AddressOf("__tm"))) { Storage = Storage },
        new("gmtime_r", 2, c => Split(c, c.LoadInt(c.Word()), c.Word())),
        new("localtime_r", 2, c => Split(c, c.LoadInt(c.Word()), c.Word())),
        new("mktime", 1, c => Join(c, c.Word())),
        new("asctime", 1, c => Describe(c, c.Word())) { Storage = Storage },
        new("ctime", 1, c => Describe(c, Split(c, c.LoadInt(c.Word()), c.AddressOf("__tm")))) { Storage = Storage },
        new("strftime", 4, c => Format(c, c.Word(), c.Word(), c.TextAt(c.Word()), c.Word())),
    ];

    public static long Time(CCall c)
    {
        var seconds = Now(c) / Million;
        if (c.Word() is not 0 and var address)
        {
            c.Store(address, seconds, 4);
        }

        return seconds;
    }

    /// <summary>Moves the clock on, and returns at once.</summary>
    public static long Sleep(CCall c, long microseconds)
    {
        c.Process.ClockStart = Now(c) - c.State.Steps + microseconds;
        return 0;
    }

    private static long Now(CCall c)
    {
        c.Process.ClockStart ??= ((long)(c.State.Host.NextRandom() >> 34) * Million) - c.State.Steps;
        return c.Process.ClockStart.Value + c.State.Steps;
    }

    private static long StoreTime(CCall c, long address)
    {
        if (address != 0)
        {
            var now = Now(c);
            c.Store(address, now / Million, 4);
            c.Store(address + 4, now % Million, 4);
        }

        return 0;
    }

    /// <summary>Fills the nine fields that every system's <c>struct tm</c> starts with.</summary>
    private static long Split(CCall c, int seconds, long address)
    {
        var time = DateTimeOffset.FromUnixTimeSeconds(seconds);
        int[] fields =
            [time.Second, time.Minute, time.Hour, time.Day, time.Month - 1, time.Year - 1900, (int)time.DayOfWeek, time.DayOfYear - 1, 0];
        for (var i = 0; i < fields.Length; i++)
        {
            c.Store(address + (4 * i), fields[i], 4);
        }

        return address;
    }

    /// <summary>mktime, whose fields may be out of their ranges.</summary>
    private static long Join(CCall c, long address)
    {
        var tm = new CTimeFormat(c, address);
        var months = (tm.Year * 12) + tm.Month;
        if (months / 12 is < 1 or > 9999)
        {
            return -1;
        }

        var firstOfMonth = new DateTimeOffset((int)(months / 12), (int)(months % 12) + 1, 1, 0, 0, 0, TimeSpan.Zero);
        var hours = ((tm.Day - 1) * 24) + tm.Hour;
        var seconds = firstOfMonth.ToUnixTimeSeconds() + (((hours * 60) + tm.Minute) * 60) + tm.Second;
        if (seconds != (int)seconds)
        {
            return -1;
        }

        Split(c, (int)seconds, address);
        return seconds;
    }

    private static long Describe(CCall c, long tm)
    {
        var text = new CTimeFormat(c, tm).Format("%c\n");
        return text.Length < 32 ? c.PutText(c.AddressOf("__asctime"), text) : 0;
    }

    private static long Format(CCall c, long address, long room, string format, long tm)
    {
        var text = new CTimeFormat(c, tm).Format(format);
        if (text.Length >= room)
        {
            return 0;
        }

        c.PutText(address, text);
        return text.Length;
    }
}
