using System.Text;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>A call of a library function or of the system, under way: its arguments, to be taken in order, and the caller's memory.</summary>
internal sealed class CCall(IMachineState state, SparcCpu cpu)
{
    /// <summary>The bytes between one FILE and the next, as on SunOS, where programs index the array of them.</summary>
    public const int FileSize = 20;

    public const string FileArray = "__iob";

    private int taken;

    public IMachineState State => state;

    public MemorySpace Data => cpu.Data;

    public SparcProcess Process => (SparcProcess)state.Environment;

    public CFiles Files => Process.FilesOf(state);

    /// <summary>The address of the call instruction.</summary>
    public ulong Caller => state[cpu.O7];

    private long FirstFile => state.Image.FindSymbol(FileArray)?.Value ?? 0;

    /// <summary>The byte at an address.</summary>
    public byte this[long address]
    {
        get => (byte)state.Load(cpu.Data, (uint)address);
        set => state.Store(cpu.Data, (uint)address, value);
    }

    /// <summary>Takes an address or an unsigned number.</summary>
    public long Word() => (long)(taken++ < SparcConvention.RegisterWords
        ? state[cpu.R[8 + taken - 1]]
        : state.Load(cpu.Data, (uint)(state[cpu.Sp] + SparcConvention.FirstArgumentHome + (ulong)(4 * (taken - 1))), 4));

    public int Int() => (int)Word();

    public long Long() => (Word() << 32) | Word();

    public double Single() => HostFloat.DoubleOf(HostFloat.Widen((ulong)Word(), 0, 0));

    public double Double() => BitConverter.Int64BitsToDouble(Long());

    public string Text() => Encoding.UTF8.GetString(StringAt(Word()));

    /// <summary>Takes a FILE pointer, and gives its descriptor.</summary>
    public long Descriptor() => Word() is var address && address - FirstFile is var offset && offset % FileSize == 0 && Files[offset / FileSize] is not null
        ? offset / FileSize
        : throw new MachineFault(FaultKind.InvalidAddress, $"0x{address:x} is not an open FILE; pass what fopen gave, or the word stored at stdout, stderr or stdin");

    public CFile File() => Files[Descriptor()]!;

    public long FileAt(int descriptor) => descriptor < 0 ? 0 : FirstFile + (descriptor * FileSize);

    public void Store(long address, long value, int bytes) => state.Store(cpu.Data, (uint)address, (ulong)value & Bits.Mask(bytes * 8), bytes);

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
    public long Read(CFile file, long address, long most, bool stopsAfterLine)
    {
        long done = 0;
        for (var last = 0; done < most && !(stopsAfterLine && last == '\n') && (last = file.Read()) >= 0; done++)
        {
            this[address + done] = (byte)last;
        }

        return done;
    }

    public long Write(CFile file, long address, long count)
    {
        for (long i = 0; i < count; i++)
        {
            file.Write(this[address + i]);
        }

        return count;
    }

    /// <summary>A string in memory, to be parsed.</summary>
    public ByteSource SourceAt(long address) => new MemorySource(this, address);

    private sealed class MemorySource(CCall call, long address) : ByteSource
    {
        public override int Peek() => call[address + Taken] is not 0 and var next ? next : -1;

        protected override int Take() => Peek();
    }
}
