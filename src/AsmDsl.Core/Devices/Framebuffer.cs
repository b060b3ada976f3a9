using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>A graphic screen that is ordinary memory. It is read only when a picture is wanted, so drawing costs nothing extra.</summary>
/// <param name="space">The space that it is in.</param>
/// <param name="start">The address of its top left pixel.</param>
/// <param name="width">The pixels in a row.</param>
/// <param name="height">The rows.</param>
/// <param name="cellsPerPixel">The cells that hold one pixel.</param>
/// <param name="colourOf">Turns their value into 0xRRGGBB.</param>
internal class Framebuffer(MemorySpace space, ulong start, int width, int height, int cellsPerPixel, Func<uint, uint> colourOf)
    : Device, IGraphicScreen
{
    public int Width => width;

    public int Height => height;

    public virtual bool HasDrawn => Board.Machine.HasWrittenOutsideImage(space, start, (ulong)(width * height * cellsPerPixel));

    public uint[] Capture()
    {
        var pixels = new uint[width * height];
        Board.Machine.PeekValues(space, start, cellsPerPixel, pixels);
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = colourOf(pixels[i]) & 0xFFFFFF;
        }

        return pixels;
    }
}
