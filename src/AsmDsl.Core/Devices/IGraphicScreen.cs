namespace AsmDsl.Devices;

/// <summary>A device that shows pixels. A colour is 0xRRGGBB.</summary>
internal interface IGraphicScreen : IScreen
{
    int Width { get; }

    int Height { get; }

    /// <summary>A new array of what is visible now, in rows from the top left.</summary>
    uint[] Capture();
}
