using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>Values that are made of other values, and that can be written if those can.</summary>
internal static class Places
{
    /// <summary>The place that a value is, or else one that holds the value and cannot be written.</summary>
    public static Location LocationOf(Typed value, Frame frame) => value.Locate is { } locate ? locate(frame) : value.Lift(frame);

    /// <summary>Some bits of a value, from <paramref name="low"/> up.</summary>
    public static Typed Slice(Typed whole, Typed low, int width)
    {
        if (width == whole.Width && low.Constant == 0)
        {
            return whole;
        }

        if (!whole.IsWritable || whole.IsNumber)
        {
            return whole.With(low, width, (value, shift) => (value >>> shift).Resize(width));
        }

        return Typed.Place(width, frame =>
        {
            var outer = whole.Locate!(frame);
            var shift = low.Lift(frame);
            var others = ~(Value.Of(Bits.Mask(width), whole.Width) << shift);
            return Location.Through(
                e => (outer.Read(e) >>> shift).Resize(width),
                (e, value) => outer.Write(e, (outer.Read(e) & others) | (value.Resize(whole.Width) << shift)));
        });
    }

    /// <summary>Bits joined, from the most significant. What is written to a part that is a constant is dropped.</summary>
    public static Typed Join(Typed[] parts)
    {
        var isPlace = Array.Exists(parts, part => part.IsWritable)
            && Array.TrueForAll(parts, part => part.IsWritable || part.Constant is not null);
        if (!isPlace)
        {
            return parts.Aggregate((high, low) => high.With(low, high.Width + low.Width, (x, y) => Value.Concat(x, y)));
        }

        var width = parts.Sum(part => part.Width);
        return Typed.Place(width, frame =>
        {
            var locations = Array.ConvertAll(parts, part => LocationOf(part, frame));
            return Location.Through(e => Value.Concat(Array.ConvertAll(locations, location => location.Read(e))), Write);

            void Write(IrBuilder e, Value value)
            {
                var low = width;
                for (var i = 0; i < parts.Length; i++)
                {
                    low -= parts[i].Width;
                    if (parts[i].IsWritable)
                    {
                        locations[i].Write(e, value.Slice(low, parts[i].Width));
                    }
                }
            }
        });
    }

    /// <summary>A variable. The IR has no branches, so a write under a condition chooses between the new value and the old.</summary>
    public static Location Variable(Value value) =>
        Location.Through(_ => value, (e, written) => value = e.Guard.Select(written, value));
}
