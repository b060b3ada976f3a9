using AsmDsl.Devices;

namespace AsmDsl.Machines.M68000;

/// <summary>Draws lines, rectangles, ellipses and flood fills.</summary>
/// <remarks>
/// A shape paints each of its pixels once, so drawing it twice in an exclusive-or mode leaves no trace.
/// A wide pen is centred on the path that a thin one takes. What is off the canvas is clipped.
/// </remarks>
internal static class Shapes
{
    private static readonly (int Left, int Right) NoPixels = (int.MaxValue, int.MinValue);

    /// <summary>With a thin pen the last pixel is left out.</summary>
    public static void Line(Canvas canvas, Ink pen, int penWidth, (int X, int Y) from, (int X, int Y) to)
    {
        if (penWidth > 1)
        {
            WideLine(canvas, pen, penWidth, Path(from, to).Append(to));
            return;
        }

        foreach (var (x, y) in Path(from, to))
        {
            pen.FillRow(canvas, y, x, x);
        }
    }

    public static void Rectangle(Canvas canvas, Ink pen, int penWidth, Ink? fill, Area area)
    {
        var outer = area.Grow(penWidth / 2);
        var inner = outer.Grow(-penWidth);
        if (inner.Width <= 0 || inner.Height <= 0)
        {
            pen.Fill(canvas, outer);
            return;
        }

        pen.Fill(canvas, outer with { Bottom = inner.Top - 1 });
        pen.Fill(canvas, outer with { Top = inner.Bottom + 1 });
        pen.Fill(canvas, inner with { Left = outer.Left, Right = inner.Left - 1 });
        pen.Fill(canvas, inner with { Left = inner.Right + 1, Right = outer.Right });
        fill?.Fill(canvas, inner);
    }

    public static void Ellipse(Canvas canvas, Ink pen, int penWidth, Ink? fill, Area area)
    {
        var outer = area.Grow(penWidth / 2);
        var inner = outer.Grow(1 - penWidth);
        var visible = outer.ClipTo(canvas.Width, canvas.Height);
        for (var y = visible.Top; y <= visible.Bottom; y++)
        {
            var whole = RowOfEllipse(outer, y);
            var inside = RowOfInterior(inner, y);
            if (inside.Left > inside.Right)
            {
                pen.FillRow(canvas, y, whole.Left, whole.Right);
                continue;
            }

            pen.FillRow(canvas, y, whole.Left, inside.Left - 1);
            fill?.FillRow(canvas, y, inside.Left, inside.Right);
            pen.FillRow(canvas, y, inside.Right + 1, whole.Right);
        }
    }

    /// <summary>Fills the pixels of one colour that are joined to a pixel by their sides.</summary>
    public static void Flood(Canvas canvas, Ink fill, int x, int y)
    {
        if (!canvas.Contains(x, y))
        {
            return;
        }

        // Painting changes a pixel or else changes none, so no record is needed of where it has been.
        var target = canvas[x, y];
        var seeds = new Stack<(int X, int Y)>([(x, y)]);
        while (seeds.Count > 0)
        {
            var seed = seeds.Pop();
            if (!IsTarget(seed.X, seed.Y))
            {
                continue;
            }

            var left = EndOfRun(seed, step: -1);
            var right = EndOfRun(seed, step: 1);
            fill.FillRow(canvas, seed.Y, left, right);
            if (IsTarget(seed.X, seed.Y))
            {
                return;
            }

            SeedRow(seed.Y - 1, left, right);
            SeedRow(seed.Y + 1, left, right);
        }

        bool IsTarget(int column, int row) => canvas.Contains(column, row) && canvas[column, row] == target;

        int EndOfRun((int X, int Y) start, int step)
        {
            var end = start.X;
            while (IsTarget(end + step, start.Y))
            {
                end += step;
            }

            return end;
        }

        void SeedRow(int row, int left, int right)
        {
            for (var column = left; column <= right; column++)
            {
                if (IsTarget(column, row) && (column == left || !IsTarget(column - 1, row)))
                {
                    seeds.Push((column, row));
                }
            }
        }
    }

    /// <summary>Bresenham's line, without its last point.</summary>
    private static IEnumerable<(int X, int Y)> Path((int X, int Y) from, (int X, int Y) to)
    {
        var across = Math.Abs(to.X - from.X);
        var down = Math.Abs(to.Y - from.Y);
        var error = across - down;
        for (var point = from; point != to;)
        {
            yield return point;
            var doubled = 2 * error;
            if (doubled > -down)
            {
                error -= down;
                point.X += Math.Sign(to.X - from.X);
            }

            if (doubled < across)
            {
                error += across;
                point.Y += Math.Sign(to.Y - from.Y);
            }
        }
    }

    /// <summary>A round pen sweeps out one run of pixels in each row.</summary>
    private static void WideLine(Canvas canvas, Ink pen, int penWidth, IEnumerable<(int X, int Y)> path)
    {
        var nib = Area.At(-(penWidth / 2), -(penWidth / 2), penWidth, penWidth);
        var nibRows = Enumerable.Range(nib.Top, penWidth).Select(y => RowOfEllipse(nib, y)).ToArray();
        var runs = Enumerable.Repeat(NoPixels, canvas.Height).ToArray();
        foreach (var point in path)
        {
            var top = point.Y + nib.Top;
            for (var y = Math.Max(top, 0); y < Math.Min(top + penWidth, canvas.Height); y++)
            {
                runs[y].Left = Math.Min(runs[y].Left, point.X + nibRows[y - top].Left);
                runs[y].Right = Math.Max(runs[y].Right, point.X + nibRows[y - top].Right);
            }
        }

        for (var y = 0; y < runs.Length; y++)
        {
            if (runs[y] != NoPixels)
            {
                pen.FillRow(canvas, y, runs[y].Left, runs[y].Right);
            }
        }
    }

    /// <summary>The pixels of a row whose centres are in the ellipse that fits an area. It touches all four edges.</summary>
    private static (int Left, int Right) RowOfEllipse(Area area, int y)
    {
        if (!area.Contains(area.Left, y))
        {
            return NoPixels;
        }

        // The distance from the middle is in half pixels.
        var distance = Math.Abs((2 * y) - area.Top - area.Bottom);
        var sine = distance <= 1 ? 0 : (double)distance / area.Height;
        var inset = (int)Math.Round(area.Width * (1 - Math.Sqrt(1 - (sine * sine))) / 2);
        inset = Math.Min(inset, (area.Width - 1) / 2);
        return (area.Left + inset, area.Right - inset);
    }

    /// <summary>The pixels of a row of an ellipse whose four neighbours are in it too.</summary>
    private static (int Left, int Right) RowOfInterior(Area area, int y)
    {
        var above = RowOfEllipse(area, y - 1);
        var below = RowOfEllipse(area, y + 1);
        if (above == NoPixels || below == NoPixels)
        {
            return NoPixels;
        }

        var row = RowOfEllipse(area, y);
        return (Math.Max(row.Left + 1, Math.Max(above.Left, below.Left)), Math.Min(row.Right - 1, Math.Min(above.Right, below.Right)));
    }
}
