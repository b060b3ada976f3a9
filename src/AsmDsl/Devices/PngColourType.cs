namespace AsmDsl.Devices;

/// <summary>What the samples of a PNG file's pixel are, by the numbers of the format.</summary>
internal enum PngColourType
{
    Grey = 0,
    Rgb = 2,
    Palette = 3,
    GreyAlpha = 4,
    RgbAlpha = 6,
}
