using AsmDsl.Machines.Shared.Unix;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The functions that open files and ask about them.</summary>
internal static class CFiles
{
    // The kind of file, with permissions 644, 755 and 620.
    private const int RegularFile = 0x81A4, Folder = 0x41ED, Device = 0x2190;

    private const int ReadWrite = 2, BlockBytes = 4096, SectorBytes = 512, FirstLineBytes = 120;

    public static CFunction[] Functions() =>
    [
        new("stat", 2, c => WhileOpen(c, c.Text(), file => Describe(c, file, c.Word()))),
        new("lstat", 2, c => WhileOpen(c, c.Text(), file => Describe(c, file, c.Word()))),
        new("fstat", 2, c => CErrors.Wrap(c, c.Files[c.Word()] is { } file ? Describe(c, file, c.Word()) : -ErrorNumbers.BadDescriptor)),
        new("access", 1, c => WhileOpen(c, c.Text(), _ => 0)),
        new("isatty", 1, c => c.Files[c.Word()] is { IsTerminal: true } ? 1 : 0),
        new("ferror", 1, c => c.File().HasFailed ? 1 : 0) { UsesFiles = true },
        CFunction.Void("clearerr", 1, c => c.File().ClearIndicators()) with { UsesFiles = true },
        new("fileno", 1, c => c.Descriptor()) { UsesFiles = true },
        new("fdopen", 1, c => AsStream(c, c.Int())) { UsesFiles = true },
        new("getline", 3, c => ReadLine(c, c.Word(), c.Word(), c.File())) { UsesFiles = true },
    ];

    /// <summary>fopen.</summary>
    public static long Open(CCall c, string name, string mode)
    {
        var bits = c.Process.OpenFlags;
        var updates = mode.Contains('+');
        var creates = bits.Create | (mode.Contains('x') ? bits.Exclusive : 0) | (updates ? ReadWrite : OpenFlags.WriteOnly);
        var result = mode switch
        {
            ['r', ..] => SystemCalls.Open(c, name, updates ? ReadWrite : 0),
            ['w', ..] => SystemCalls.Open(c, name, creates | bits.Truncate),
            ['a', ..] => SystemCalls.Open(c, name, creates | bits.Append),
            _ => -ErrorNumbers.Invalid,
        };
        if (mode is ['a', ..] && !updates)
        {
            c.Files[result]?.Seek(0, (long)SeekOrigin.End);
        }

        return c.FileAt((int)CErrors.Wrap(c, result));
    }

    private static long AsStream(CCall c, int descriptor) =>
        c.Files[descriptor] is null ? CErrors.Null(c, ErrorNumbers.BadDescriptor) : c.FileAt(descriptor);

    private static long WhileOpen(CCall c, string name, Func<OpenFile, long> ask)
    {
        var descriptor = SystemCalls.Open(c, name, flags: 0);
        var result = c.Files[descriptor] is { } file ? ask(file) : descriptor;
        c.Files.Close(descriptor);
        return CErrors.Wrap(c, result);
    }

    private static long Describe(CCall c, OpenFile file, long address)
    {
        if (c.Process.Stat is not { } layout)
        {
            return -ErrorNumbers.Invalid;
        }

        var mode = file switch
        {
            { IsFolder: true } => Folder,
            { Length: null } => Device,
            _ => RegularFile,
        };
        var size = file.Length ?? 0;
        CStrings.Fill(c, address, 0, layout.Length);
        c.Store(address + layout.Mode, mode, 4);
        c.Store(address + layout.Links, 1, 4);
        c.Store(address + layout.Size, size, 4);
        c.Store(address + layout.BlockSize, BlockBytes, 4);
        c.Store(address + layout.Blocks, (size + SectorBytes - 1) / SectorBytes, 4);
        return 0;
    }

    /// <summary>getline, which is given the addresses of a buffer's address and of its size, and makes the buffer grow.</summary>
    private static long ReadLine(CCall c, long bufferCell, long sizeCell, OpenFile file)
    {
        var buffer = c.LoadWord(bufferCell);
        var size = buffer == 0 ? 0 : c.LoadWord(sizeCell);
        long length = 0;
        do
        {
            if (length + 2 > size)
            {
                size = Math.Max(FirstLineBytes, size * 2);
                buffer = CStdlib.Reallocate(c, buffer, size);
                if (buffer == 0)
                {
                    return CErrors.Wrap(c, -ErrorNumbers.NoMemory);
                }

                c.Store(bufferCell, buffer, 4);
                c.Store(sizeCell, size, 4);
            }

            length += c.Read(file, buffer + length, size - length - 1, stopsAfterLine: true);
        }
        while (length == size - 1 && c[buffer + length - 1] != '\n');

        c[buffer + length] = 0;
        return length == 0 ? -1 : length;
    }
}
