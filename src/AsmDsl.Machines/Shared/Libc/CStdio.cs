using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The functions of stdio.h, and the wrappers of system calls.</summary>
internal static class CStdio
{
    public static CFunction[] Functions() =>
    [
        new("printf", 1, c => Print(c, c.Files[1])),
        new("sprintf", 2, c => PrintInto(c, c.Word(), long.MaxValue)),
        new("snprintf", 3, c => PrintInto(c, c.Word(), c.Word())),
        new("scanf", 1, c => Scan(c, c.Files[0])),
        new("sscanf", 2, c => Scan(c, c.SourceAt(c.Word()))),
        new("puts", 1, c => Put([.. c.StringAt(c.Word()), (byte)'\n'], c.Files[1])),
        new("putchar", 1, c => PutByte(c.Word(), c.Files[1])),
        new("getchar", 0, c => c.Files[0]?.Read() ?? -1),
        new("gets", 1, ReadLine),
        new("fflush", 1, _ => 0),
        CFunction.Void("setbuf", 2, _ => { }),
        new("setvbuf", 4, _ => 0),
        new("read", 3, c => CErrors.Wrap(c, SystemCalls.Read(c))),
        new("write", 3, c => CErrors.Wrap(c, SystemCalls.Write(c))),
        new("open", 2, c => CErrors.Wrap(c, SystemCalls.Open(c))),
        new("creat", 1, c => CErrors.Wrap(c, SystemCalls.Create(c))),
        new("close", 1, c => CErrors.Wrap(c, SystemCalls.Close(c))),
        new("lseek", 3, c => CErrors.Wrap(c, SystemCalls.Seek(c))),
        .. OnFiles().Select(function => function with { UsesFiles = true }),
    ];

    /// <summary>Those that came after the first release, and so have later numbers.</summary>
    public static CFunction[] LaterFunctions()
    {
        string[] formats = ["printf", "sprintf", "snprintf", "fprintf", "scanf", "sscanf", "fscanf"];
        var all = Functions();
        return Array.ConvertAll(formats, name => WithArgumentList(Array.Find(all, function => function.Name == name)));
    }

    /// <summary>Makes vprintf from printf.</summary>
    private static CFunction WithArgumentList(CFunction plain) =>
        new("v" + plain.Name, plain.Parameters.Length + 1, c =>
        {
            c.HasArgumentList = true;
            return plain.Run(c);
        })
        {
            UsesFiles = plain.UsesFiles,
        };

    private static CFunction[] OnFiles() =>
    [
        new("fprintf", 2, c => Print(c, c.File())),
        new("fscanf", 2, c => Scan(c, c.File())),
        new("fputs", 2, c => Put(c.StringAt(c.Word()), c.File())),
        new("fputc", 2, c => PutByte(c.Word(), c.File())),
        new("putc", 2, c => PutByte(c.Word(), c.File())),
        new("fgetc", 1, c => c.File().Read()),
        new("getc", 1, c => c.File().Read()),
        new("ungetc", 2, c => Unread(c.Int(), c.File())),
        new("fgets", 3, c => ReadLine(c, c.Word(), c.Int(), c.File())),
        new("fread", 4, c => Items(c, (file, address, bytes) => c.Read(file, address, bytes, stopsAfterLine: false))),
        new("fwrite", 4, c => Items(c, (file, address, bytes) => file.TryWriting() ? c.Write(file, address, bytes) : 0)),
        new("feof", 1, c => c.File().HasEnded ? 1 : 0),
        new("fseek", 3, c => Math.Min(0, CErrors.Wrap(c, SystemCalls.Seek(c.File(), c.Int(), c.Int())))),
        new("ftell", 1, c => CErrors.Wrap(c, c.File().Position ?? -ErrorNumbers.CannotSeek)),
        CFunction.Void("rewind", 1, c => Rewind(c.File())),
        new("fopen", 2, c => CFiles.Open(c, c.Text(), c.Text())),
        new("fclose", 1, c => c.Files.Close(c.Descriptor()) ? 0 : -1),
    ];

    private static long Print(CCall c, OpenFile? file) =>
        file is not null && file.TryWriting() ? new CPrinter(c, file.Write, CarrierOf(c, file)).Print() : -1;

    /// <summary>A proof can carry a number from an argument to the output, but not from a va_list.</summary>
    private static IValueCarrier? CarrierOf(CCall c, OpenFile file) =>
        file.IsOutput && !c.HasArgumentList ? c.State as IValueCarrier : null;

    private static long Scan(CCall c, ByteSource? source) => source is null ? -1 : new CScanner(c, source).Scan();

    private static long PrintInto(CCall c, long address, long room)
    {
        var bytes = new List<byte>();
        var count = new CPrinter(c, bytes.Add).Print();
        if (room > 0)
        {
            c.PutString(address, [.. bytes.Take((int)Math.Min(count, room - 1))]);
        }

        return count;
    }

    private static long Put(byte[] bytes, OpenFile? file)
    {
        if (file is null || !file.TryWriting())
        {
            return -1;
        }

        Array.ForEach(bytes, file.Write);
        return bytes.Length;
    }

    private static long PutByte(long value, OpenFile? file) => Put([(byte)value], file) < 0 ? -1 : (byte)value;

    private static long Unread(int value, OpenFile file)
    {
        if (value == -1)
        {
            return -1;
        }

        file.Unread((byte)value);
        return (byte)value;
    }

    /// <summary>gets, which drops the line end.</summary>
    private static long ReadLine(CCall c)
    {
        var address = c.Word();
        var count = c.Files[0] is { } file ? c.Read(file, address, long.MaxValue, stopsAfterLine: true) : 0;
        if (count == 0)
        {
            return 0;
        }

        var last = address + count - 1;
        c[c[last] == '\n' ? last : last + 1] = 0;
        return address;
    }

    /// <summary>fgets, which keeps it.</summary>
    private static long ReadLine(CCall c, long address, int room, OpenFile file)
    {
        var count = c.Read(file, address, room - 1L, stopsAfterLine: true);
        if (count == 0 && room != 1)
        {
            return 0;
        }

        c[address + count] = 0;
        return address;
    }

    /// <summary>Takes the arguments of fread or fwrite, and gives the number of whole items that were moved.</summary>
    private static long Items(CCall c, Func<OpenFile, long, long, long> move)
    {
        var address = c.Word();
        var size = c.Word();
        var count = c.Word();
        var file = c.File();
        return size == 0 ? 0 : move(file, address, size * count) / size;
    }

    private static void Rewind(OpenFile file)
    {
        file.Seek(0, 0);
        file.ClearIndicators();
    }
}
