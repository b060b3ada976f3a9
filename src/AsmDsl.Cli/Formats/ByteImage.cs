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
        if (FindObstacle(segments) is not { } obstacle)
        {
            return segments;
        }

        var message = $"this format holds one run of bytes, but {image.Machine.Id}'s {obstacle}; use json or obj";
        diagnostics.Report(Rules.BadPlacement, default, message);
        return [];
    }

    /// <summary>The bytes of a segment up to its last stored cell.</summary>
    public static byte[] BytesOf(Segment segment)
    {
        var size = segment.Space.CellBytes;
        var bytes = segment.Cells.Bytes[..(segment.Cells.Count * size)];
        if (size > 1 && segment.Space.IsBigEndian)
        {
            for (var i = 0; i < bytes.Length; i += size)
            {
                Array.Reverse(bytes, i, size);
            }
        }

        return bytes;
    }

    /// <summary>Everything from the lowest address to the highest, with blank memory in the gaps.</summary>
    public static byte[] WriteFlat(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var segments = Loadable(program.Image, diagnostics);
        if (segments.Count == 0)
        {
            return [];
        }

        var cellBytes = (ulong)segments[0].Space.CellBytes;
        var start = segments[0].Address;
        var end = segments[^1].End;
        var length = (end - start) * cellBytes;
        if (length > Limits.ImageBytes)
        {
            var range = $"0x{Numerals.Hex(start)} to 0x{Numerals.Hex(end - 1)}";
            var message = $"the program spans {range}, and bin may hold at most {Limits.ImageBytes >> 20} MiB; use hex";
            diagnostics.Report(Rules.LimitExceeded, default, message);
            return [];
        }

        var flat = new byte[length];
        Array.Fill(flat, segments[0].Space.Blank);
        foreach (var segment in segments)
        {
            var offset = (segment.Address - start) * cellBytes;
            BytesOf(segment).CopyTo(flat, (int)offset);
        }

        return flat;
    }

    private static string? FindObstacle(List<Segment> segments)
    {
        if (segments.Exists(segment => segment.Space.CellBits == Bits.Unbounded))
        {
            return "cells hold integers of any size";
        }

        return segments.Exists(segment => segment.Space != segments[0].Space) ? "code and data have separate addresses" : null;
    }
}
