using AsmDsl.Devices;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Devices;

public class PictureTests
{
    private static readonly Picture Flag = new(3, 2, [0xFF0000, 0x00FF00, 0x0000FF, 0, 0x123456, 0xFFFFFF]);

    /// <summary>The files were put together from the format's specification with Python's zlib.</summary>
    [Theory]
    [InlineData(
        "iVBORw0KGgoAAAANSUhEUgAAAAQAAAABAgAAAACW50iwAAAACklEQVR42mOQBgAAHQAcI3yPrAAAAABJRU5ErkJggg==",
        "000000 555555 AAAAAA FFFFFF")] // grey of 2 bits
    [InlineData(
        "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABBAMAAAAGDGK5AAAABlBMVEUBAgMEBQaVU29IAAAACklEQVR42mMQAAAAEgARCN69wwAAAABJRU5ErkJggg==",
        "040506 010203")] // a palette
    [InlineData(
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABEAYAAABPhRjKAAAAEUlEQVR42mNg5GTiZOb8/x8AA60CIOWrPHgAAAAASUVORK5CYII=",
        "010203")] // 16 bits with alpha
    [InlineData(
        "iVBORw0KGgoAAAANSUhEUgAAAAIAAAAECAAAAACBhLHlAAAAFElEQVR42mMUEGBiZGLmYGdhZAQAAfUAP4FqffsAAAAASUVORK5CYII=",
        "101010 202020 111111 222222 101010 202020 111111 212121")] // filters 1 to 4
    public void EveryKindOfPngIsRead(string file, string pixels) =>
        Assert.Equal(pixels, string.Join(' ', PngReader.Read(Convert.FromBase64String(file)).Pixels.ToArray().Select(rgb => $"{rgb:X6}")));

    [Fact]
    public void ADamagedFileIsRefused()
    {
        var file = Flag.ToPng();
        for (var i = 0; i < file.Length; i++)
        {
            byte[] changed = [.. file];
            changed[i] ^= 0x40;
            Assert.Throws<InvalidDataException>(() => PngReader.Read(changed));
            Assert.Throws<InvalidDataException>(() => PngReader.Read(file[..i]));
        }
    }

    [Fact]
    public void AMismatchSaysWhereAndLeavesTwoPictures()
    {
        using var files = new Workspace();
        var path = files.PathOf("flag.png");
        Flag.SavePng(path);
        Flag.AssertMatches(path);
        var other = new Picture(3, 2, [0xFF0000, 0x00FF00, 1, 0, 2, 0xFFFFFF]);

        var message = Assert.Throws<PictureMismatchException>(() => other.AssertMatches(path)).Message;

        Assert.Contains("in 2 pixels, between (1, 0) and (2, 1): (2, 0) is 000001, not 0000FF.", message, StringComparison.Ordinal);
        other.AssertMatches(files.PathOf("flag.actual.png"));
        var difference = Picture.LoadPng(files.PathOf("flag.diff.png"));
        Assert.Equal([0xFF0000, 0xFF0000, 0xC0C0C0], [difference[2, 0], difference[1, 1], difference[0, 1]]);
    }

    [Fact]
    public void AMissingFileFailsAndLeavesOneToAdopt()
    {
        using var files = new Workspace();

        Assert.Throws<PictureMismatchException>(() => Flag.AssertMatches(files.PathOf("new/flag.png")));

        Assert.False(File.Exists(files.PathOf("new/flag.png")));
        Flag.AssertMatches(files.PathOf("new/flag.actual.png"));
    }

    [Fact]
    public void AFramebufferIsReadFromMemoryAcrossPages()
    {
        var machine = Running.Load("sparc-bare", "_start: ta 0");
        var screen = new Framebuffer(machine.Processor.Machine.DataSpace, 0x10FFA, 2, 2, cellsPerPixel: 4, word => word);
        machine.Processor.Board.Add(screen);
        Assert.False(screen.HasDrawn);

        machine.Memory.View<uint>(0x10FFA, 4).CopyFrom([0xAA010203, 0x040506, 0, 0x070809]);

        Assert.Equal([0x010203U, 0x040506, 0, 0x070809], machine.GetPicture().Pixels.ToArray());
        Assert.True(screen.HasDrawn);
    }

    [Fact]
    public void ACanvasAndItsCloneAreDrawnOnApart()
    {
        var canvas = new Canvas(2, 1, background: 7) { [0, 0] = 1, [5, 5] = 9 };
        var clone = canvas.Clone();

        canvas[1, 0] = 2;
        clone[0, 0] = 3;

        Assert.Equal([1U, 2], canvas.Capture());
        Assert.Equal([3U, 7], clone.Capture());
    }
}
