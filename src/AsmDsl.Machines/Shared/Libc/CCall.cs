using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>A call of a C function, under way. A FILE is an address in an array that has one element for each descriptor.</summary>
internal sealed class CCall(IMachineState state, CConvention convention) : HostCall(state, convention)
{
    /// <summary>The bytes between one FILE and the next, as on SunOS, where programs index the array of them.</summary>
    public const int FileSize = 20;

    public const string FileArray = "__iob";

    public new CProcess Process => (CProcess)State.Environment;

    private long FirstFile => State.Image.FindSymbol(FileArray)?.Value ?? 0;

    /// <summary>The address of a name in a function's <see cref="CFunction.Storage"/>.</summary>
    public long AddressOf(string name) => State.Image.FindSymbol(name)?.Value ?? 0;

    /// <summary>The address or unsigned number that is stored at an address.</summary>
    public long LoadWord(long address) => (uint)LoadInt(address);

    /// <summary>The string at an address, with one character for each byte.</summary>
    public string TextAt(long address) => CStrings.Widen(StringAt(address));

    /// <summary>Stores the low byte of each character, and a zero. Gives the address that it was given.</summary>
    public long PutText(long address, string text)
    {
        PutString(address, CStrings.Narrow(text));
        return address;
    }

    /// <summary>Takes a FILE pointer, and gives its descriptor.</summary>
    public long Descriptor()
    {
        var address = Word();
        var descriptor = Math.DivRem(address - FirstFile, FileSize, out var excess);
        if (excess != 0 || Files[descriptor] is null)
        {
            throw new MachineFault(FaultKind.InvalidAddress,
                $"0x{address:x} is not an open FILE; pass what fopen gave, or the word stored at stdout, stderr or stdin");
        }

        return descriptor;
    }

    /// <summary>Takes a FILE pointer.</summary>
    public OpenFile File() => Files[Descriptor()]!;

    /// <summary>The FILE pointer of a descriptor, or a null pointer for -1.</summary>
    public long FileAt(int descriptor) => descriptor < 0 ? 0 : FirstFile + (descriptor * FileSize);

    /// <summary>A string in memory, to be parsed.</summary>
    public ByteSource SourceAt(long address) => new MemorySource(this, address);

    private sealed class MemorySource(CCall call, long address) : ByteSource
    {
        public override int Peek() => call[address + Taken] is not 0 and var next ? next : -1;

        protected override int Take() => Peek();
    }
}
