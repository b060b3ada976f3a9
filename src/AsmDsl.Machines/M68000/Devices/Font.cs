using AsmDsl.Devices;

namespace AsmDsl.Machines.M68000;

/// <summary>How text is drawn: its colour, the bits of its style, and the pixels of a character's cell.</summary>
internal readonly record struct Font(uint Colour, int Style, int Width, int Height)
{
    private const int Bold = 1, Italic = 2, Underline = 4, StrikeOut = 8;
    private const int Fixedsys = 1, Terminal = 7;
    private const int DefaultPoints = 9;

    public static Font Default { get; } = new(Ink.White, Style: 0, Width: 8, Height: 15);

    /// <summary>The font that task 21 asks for. Fixedsys and Terminal come only in multiples of their size.</summary>
    public static Font From(uint colour, uint properties)
    {
        var face = properties >> 24;
        var points = (int)(properties >> 16) & 0xFF;
        var style = (int)properties & 0xF;
        if (points == 0 || face is <= Fixedsys or Terminal)
        {
            var scale = Math.Max(1, (points + 2) / DefaultPoints);
            return new Font(colour, style, Default.Width * scale, Default.Height * scale);
        }

        return new Font(colour, style, Math.Max(Glyphs.Width + 1, ((4 * points) + 2) / 5), Math.Max(Glyphs.Height + 1, 3 * points / 2));
    }

    /// <summary>Paints a whole cell. A glyph's dots are as large as will fit in it.</summary>
    public void Draw(Canvas canvas, byte character, int left, int top, uint background)
    {
        new Ink(background).Fill(canvas, Area.At(left, top, Width, Height));
        var ink = new Ink(Colour);
        var dotWidth = (Width + 1) / (Glyphs.Width + 1);
        var dotHeight = Math.Max(1, (Height + 1) / (Glyphs.Height + 2));
        var glyphLeft = left + ((Width - (Glyphs.Width * dotWidth)) / 2);
        var glyphTop = top + ((Height - (Glyphs.Height * dotHeight)) / 2);
        var extraWidth = Has(Bold) ? 1 : 0;
        for (var y = 0; y < Glyphs.Height; y++)
        {
            var rowTop = glyphTop + (y * dotHeight);
            var slant = Has(Italic) ? 1 - (y / 3) : 0;
            for (var x = 0; x < Glyphs.Width; x++)
            {
                if (Glyphs.HasDot(character, x, y))
                {
                    ink.Fill(canvas, Area.At(glyphLeft + (x * dotWidth) + slant, rowTop, dotWidth + extraWidth, dotHeight));
                }
            }

            var isRuled = y == Glyphs.Height - 1 ? Has(Underline) : y == Glyphs.Height / 2 && Has(StrikeOut);
            if (isRuled)
            {
                ink.Fill(canvas, Area.At(left, rowTop, Width, dotHeight));
            }
        }
    }

    public void Draw(Canvas canvas, IEnumerable<byte> text, int left, int top, uint background)
    {
        foreach (var character in text)
        {
            Draw(canvas, character, left, top, background);
            left += Width;
        }
    }

    private bool Has(int style) => (Style & style) != 0;
}
