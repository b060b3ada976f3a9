namespace AsmDsl.Machines.M68000;

/// <summary>A rectangle of pixels or of characters, which includes all four of its edges.</summary>
internal readonly record struct Area(int Left, int Top, int Right, int Bottom)
{
    public int Width => Right - Left + 1;

    public int Height => Bottom - Top + 1;

    public static Area Between(int x1, int y1, int x2, int y2) =>
        new(Math.Min(x1, x2), Math.Min(y1, y2), Math.Max(x1, x2), Math.Max(y1, y2));

    public static Area At(int left, int top, int width, int height) => new(left, top, left + width - 1, top + height - 1);

    public bool Contains(int x, int y) => x >= Left && x <= Right && y >= Top && y <= Bottom;

    /// <summary>Moves each edge outwards, or inwards for a negative amount.</summary>
    public Area Grow(int amount) => new(Left - amount, Top - amount, Right + amount, Bottom + amount);

    public Area ClipTo(int width, int height) =>
        new(Math.Max(Left, 0), Math.Max(Top, 0), Math.Min(Right, width - 1), Math.Min(Bottom, height - 1));
}
