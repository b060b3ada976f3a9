using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Cli.Formats;

/// <summary>An image as bytes, with each cell in its machine's byte order.</summary>
internal static class ByteImage
{
    /// <summary>The segments that have contents, by address; none, after a report, if bytes cannot hold the image.</summary>
    public static List<Segment> Loadable(Image image, DiagnosticBag diagnostics)
    {
        var segments = image.Segments.Where(segment => segment.Kind != SectionKind.Zeroed).OrderBy(segment => segment.Address).ToList();
        var obstacle = segments.Exists(segment => segment.Space.CellBits == Bits.Unbounded) ? "cells hold integers of any size"
            : segments.Exists(segment => segment.Space != segments[0].Space) ? "code and data have separate addresses"
            : null;
        if (obstacle is not null)
        {
            diagnostics.Report(Rules.BadPlacement, default, $"this format holds one run of bytes, but {image.Machine.Id}'s {obstacle}; use json or obj");
        }

        return obstacle is null ? segments : [];
    }

    /// <summary>The bytes of a segment up to its last stored cell.</summary>
    public static byte[] BytesOf(Segment segment)
    {
        var size = segment.Space.CellBytes;
        var bytes = segment.Cells.Bytes[..(segment.Cells.Count * size)];
        for (var i = 0; size > 1 && segment.Space.IsBigEndian && i < bytes.Length; i += size)
        {
            Array.Reverse(bytes, i, size);
        }

        return bytes;
    }

    /// <summary>Everything from the lowest address to the highest, with zeros in the gaps.</summary>
    public static byte[] WriteFlat(LinkedProgram program, DiagnosticBag diagnostics)
    {
        if (Loadable(program.Image, diagnostics) is not [var first, ..] segments)
        {
            return [];
        }

        var (size, end) = ((ulong)first.Space.CellBytes, segments[^1].End);
        if ((end - first.Address) * size > Limits.ImageBytes)
        {
            var range = $"0x{Numerals.Hex(first.Address)} to 0x{Numerals.Hex(end - 1)}";
            diagnostics.Report(Rules.LimitExceeded, default, $"the program spans {range}, and bin may hold at most {Limits.ImageBytes >> 20} MiB; use hex");
            return [];
        }

        var flat = new byte[(end - first.Address) * size];
        segments.ForEach(segment => BytesOf(segment).CopyTo(flat, (int)((segment.Address - first.Address) * size)));
        return flat;
    }
}
