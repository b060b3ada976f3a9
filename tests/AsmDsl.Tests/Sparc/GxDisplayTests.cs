using System.Buffers.Binary;
using System.IO.Compression;
using AsmDsl.Sparc;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

public class GxDisplayTests
{
    private const string DrawsALine = """
        .include "gx.h"
        start:  set GX_BUFFER, %g1
                mov GX_OPEN, %g2
                st %g2, [%g1 + GX_CMD]
                mov 8, %g2
                st %g2, [%g1 + GX_ARG]
                mov 15, %g2
                st %g2, [%g1 + GX_ARG + 8]
                mov 3, %g2
                st %g2, [%g1 + GX_ARG + 4]
                st %g2, [%g1 + GX_ARG + 12]
                mov GX_LINE, %g2
                st %g2, [%g1 + GX_CMD]
                ta 0
        """;

    [Fact]
    public void SavePngReplacesAFileWithThePicture()
    {
        var machine = Running.Load("sparc-isem", DrawsALine);
        machine.Run();
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, new byte[100_000]);

            machine.GetDisplay().SavePng(path);

            // A row is a filter byte and 64 bytes of pixels. The line fills the second byte of row 3.
            const int RowBytes = 1 + 64;
            var expected = Enumerable.Range(0, 512 * RowBytes).Select(i => i % RowBytes == 0 ? (byte)0 : (byte)0xFF).ToArray();
            expected[(3 * RowBytes) + 2] = 0;
            var png = File.ReadAllBytes(path);
            Assert.Equal(expected, RowsOf(png));
            Assert.Equal("0000000049454E44AE426082", Convert.ToHexString(png[^12..]));
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Inflates the chunk that follows the signature and the header.</summary>
    private static byte[] RowsOf(byte[] png)
    {
        Assert.Equal("IDAT"u8, png.AsSpan(37, 4));
        var length = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(33));
        using var inflater = new ZLibStream(new MemoryStream(png, 41, length), CompressionMode.Decompress);
        using var rows = new MemoryStream();
        inflater.CopyTo(rows);
        return rows.ToArray();
    }
}
