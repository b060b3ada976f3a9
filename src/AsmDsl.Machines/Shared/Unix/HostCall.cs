using System.Text;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>
/// A call of the system or of a library function, under way: its arguments and the caller's memory.
/// Arguments are taken in order, each once, from wherever the convention puts them. Take only those that are needed,
/// because a checked run counts each read as a use.
/// </summary>
internal class HostCall(IMachineState state, CConvention convention)
{
    private readonly MemorySpace data = state.Image.Machine.DataSpace;
    private ArgumentCursor cursor;

    // Finds the address of the next argument, once they come from a va_list.
    private Func<ValueShape, long>? listed;

    public IMachineState State => state;

    public UnixProcess Process => (UnixProcess)state.Environment;

    public FileTable Files => Process.FilesOf(state);

    /// <summary>The address of the call instruction.</summary>
    public ulong Caller => convention.CallSite(state);

    /// <summary>Whether a <c>va_list</c> stands in for the <c>...</c>, as for vprintf.</summary>
    public bool HasArgumentList { get; set; }

    /// <summary>The byte at an address.</summary>
    public byte this[long address]
    {
        get => (byte)state.Load(data, (uint)address);
        set => state.Store(data, (uint)address, value);
    }

    /// <summary>Says that the arguments still to be taken are those of C's <c>...</c>, which some conventions pass differently.</summary>
    public void StartVariadic()
    {
        listed = HasArgumentList ? convention.OpenList(state, Word()) : null;
        cursor.IsVariadic = true;
        cursor.Misalignment = (int)(state[convention.StackPointer] % (ulong)convention.WideAlignment);
    }

    /// <summary>Takes an address or an unsigned number.</summary>
    public long Word() => (long)Take(CTypes.Word);

    /// <summary>Takes a word without reading it, and says where it is.</summary>
    public Place PlaceOfWord() => convention.NextArgument(ref cursor, CTypes.Word).Low;

    public int Int() => (int)Word();

    public long Long() => (long)Take(CTypes.LongLong);

    public ulong SingleBits() => Take(CTypes.Float);

    public ulong DoubleBits() => Take(CTypes.Double);

    public double Single() => HostFloat.DoubleOf(HostFloat.Widen(SingleBits(), 0, 0));

    public double Double() => BitConverter.Int64BitsToDouble((long)DoubleBits());

    /// <summary>Takes the address of a string, and gives the string.</summary>
    public string Text() => Encoding.UTF8.GetString(StringAt(Word()));

    public int LoadInt(long address) => (int)state.Load(data, (uint)address, 4);

    public void Store(long address, long value, int bytes) => state.Store(data, (uint)address, (ulong)value & Bits.Mask(bytes * 8), bytes);

    /// <summary>The bytes up to a zero, or as many as allowed.</summary>
    public byte[] StringAt(long address, long most = long.MaxValue)
    {
        var bytes = new List<byte>();
        while (bytes.Count < most && this[address + bytes.Count] is not 0 and var next)
        {
            bytes.Add(next);
        }

        return [.. bytes];
    }

    /// <summary>Stores bytes and a zero, and returns the address of the zero.</summary>
    public long PutString(long address, byte[] bytes)
    {
        foreach (var next in bytes)
        {
            this[address++] = next;
        }

        this[address] = 0;
        return address;
    }

    /// <summary>Reads into memory up to the end of the file, or of the line if asked. Returns the number of bytes.</summary>
    public long Read(OpenFile file, long address, long most, bool stopsAfterLine)
    {
        long done = 0;
        while (done < most && file.Read() is >= 0 and var next)
        {
            this[address + done] = (byte)next;
            done++;
            if (stopsAfterLine && next == '\n')
            {
                break;
            }
        }

        return done;
    }

    public long Write(OpenFile file, long address, long count)
    {
        for (long i = 0; i < count; i++)
        {
            file.Write(this[address + i]);
        }

        return count;
    }

    private ulong Take(ValueShape shape)
    {
        if (listed is null)
        {
            return convention.Read(state, convention.NextArgument(ref cursor, shape), shape);
        }

        var address = listed(shape);
        ulong first = (uint)LoadInt(address);
        if (shape.Width == 32)
        {
            return first;
        }

        ulong second = (uint)LoadInt(address + 4);
        return data.IsBigEndian ? (first << 32) | second : (second << 32) | first;
    }
}
