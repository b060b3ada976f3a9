using System.Runtime.InteropServices;

namespace AsmDsl.Benchmarks;

/// <summary>As much of the Unicorn emulator (Debian's libunicorn-dev) as one call needs.</summary>
internal static partial class Unicorn
{
    private const string Library = "libunicorn.so.2";
    private const int Sparc = 6, BigEndian32 = 1073741828, AnyAccess = 7;
    private const int O0 = 78, O1 = 79, Sp = 84, O7 = 85;
    private const int Start = 0x10000, Size = 0x2000, End = Start + 0x800;

    public static int CallSparc(byte[] code, int a, int b)
    {
        Check(Open(Sparc, BigEndian32, out var engine));
        Check(Map(engine, Start, Size, AnyAccess));
        Check(Write(engine, Start, code, (nuint)code.Length));
        foreach (var (register, value) in (ReadOnlySpan<(int, long)>)[(O0, a), (O1, b), (Sp, Start + Size - 256), (O7, End - 8)])
        {
            Check(SetRegister(engine, register, value));
        }

        Check(Run(engine, Start, End, 0, 0));
        Check(GetRegister(engine, O0, out var result));
        Check(Close(engine));
        return (int)result;
    }

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new InvalidOperationException($"Unicorn failed with error {error}.");
        }
    }

    [LibraryImport(Library, EntryPoint = "uc_open")]
    private static partial int Open(int architecture, int mode, out nint engine);

    [LibraryImport(Library, EntryPoint = "uc_mem_map")]
    private static partial int Map(nint engine, ulong address, nuint size, uint access);

    [LibraryImport(Library, EntryPoint = "uc_mem_write")]
    private static partial int Write(nint engine, ulong address, byte[] bytes, nuint size);

    [LibraryImport(Library, EntryPoint = "uc_reg_write")]
    private static partial int SetRegister(nint engine, int register, in long value);

    [LibraryImport(Library, EntryPoint = "uc_reg_read")]
    private static partial int GetRegister(nint engine, int register, out long value);

    [LibraryImport(Library, EntryPoint = "uc_emu_start")]
    private static partial int Run(nint engine, ulong begin, ulong until, ulong timeout, nuint count);

    [LibraryImport(Library, EntryPoint = "uc_close")]
    private static partial int Close(nint engine);
}
