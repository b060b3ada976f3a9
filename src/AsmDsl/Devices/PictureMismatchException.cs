namespace AsmDsl.Devices;

/// <summary>A screen did not show the picture that a test expected.</summary>
public sealed class PictureMismatchException : Exception
{
    private const uint Red = 0xFF0000;

    private PictureMismatchException(string message)
        : base(message)
    {
    }

    /// <summary>Says how two pictures differ, and leaves files that show it beside the expected one.</summary>
    internal static PictureMismatchException Report(Picture actual, Picture? expected, string path)
    {
        var actualNote = Save(actual, Path.ChangeExtension(path, ".actual.png"));
        if (expected is null)
        {
            return new($"There is no file {path}. If the screen is right, give its picture that name.\n  actual: {actualNote}");
        }

        if (expected.Width != actual.Width || expected.Height != actual.Height)
        {
            return new($"The screen is {actual}, but {path} is {expected}.\n  actual: {actualNote}");
        }

        var differenceNote = Save(Difference(actual, expected), Path.ChangeExtension(path, ".diff.png"));
        return new($"The screen differs from {path} {Locate(actual, expected)}\n  actual: {actualNote}\n  difference: {differenceNote}");
    }

    private static string Locate(Picture actual, Picture expected)
    {
        var wrong = Enumerable.Range(0, actual.Pixels.Length)
            .Where(i => actual.Pixels[i] != expected.Pixels[i])
            .Select(i => (X: i % actual.Width, Y: i / actual.Width))
            .ToList();
        var (x, y) = wrong[0];
        var first = FormattableString.Invariant($"({x}, {y}) is {actual[x, y]:X6}, not {expected[x, y]:X6}.");
        if (wrong.Count == 1)
        {
            return $"in 1 pixel: {first}";
        }

        var left = wrong.Min(pixel => pixel.X);
        var right = wrong.Max(pixel => pixel.X);
        return FormattableString.Invariant($"in {wrong.Count} pixels, between ({left}, {y}) and ({right}, {wrong[^1].Y}): {first}");
    }

    /// <summary>Red where they differ, and elsewhere a pale grey copy to find one's way by.</summary>
    private static Picture Difference(Picture actual, Picture expected)
    {
        var pixels = new uint[actual.Pixels.Length];
        for (var i = 0; i < pixels.Length; i++)
        {
            var colour = actual.Pixels[i];
            var brightness = ((colour >> 16) + ((colour >> 8) & 0xFF) + (colour & 0xFF)) / 3;
            pixels[i] = colour == expected.Pixels[i] ? (0xC0 + (brightness / 4)) * 0x010101 : Red;
        }

        return new Picture(actual.Width, actual.Height, pixels);
    }

    /// <summary>Gives the path, or why the picture is not there. A folder that cannot be written must not hide the mismatch.</summary>
    private static string Save(Picture picture, string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            picture.SavePng(path);
            return path;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return $"not saved ({failure.Message})";
        }
    }
}
