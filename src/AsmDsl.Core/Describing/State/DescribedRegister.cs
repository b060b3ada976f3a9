using AsmDsl.Describing.Meanings;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.State;

/// <summary>A register of a description, or the program counter.</summary>
internal sealed class DescribedRegister(string name, int width)
{
    /// <summary>Its name, and then its aliases.</summary>
    public List<string> Spellings { get; } = [name];

    /// <summary>Its bits. A program counter that is not declared is a number.</summary>
    public int Width { get; set; } = width;

    public RegisterRole Role { get; set; }

    public bool IsCounter { get; set; }

    /// <summary>What the simulator knows it as; null for the program counter.</summary>
    public Register? Register { get; set; }

    /// <summary>The operations that using it takes, if it is made of others.</summary>
    public int Operations { get; set; }

    /// <summary>If it only joins whole registers, as a pair does: those, from the most significant.</summary>
    public List<Register>? Parts { get; init; }

    public Typed AsPlace(Description description)
    {
        var place = Typed.Place(Width, frame => Locate(description, frame));
        return place.IsNumber ? place with { Range = (0, (long)description.Code.Space.LastAddress) } : place;
    }

    public Location Locate(Description description, Frame frame)
    {
        if (Register is { } register)
        {
            return Location.Through(e => e[register], (_, value) => frame.Write(register, value));
        }

        return Location.Through(
            _ => Width == Typed.NumberWidth ? frame.Counter : frame.Counter.Resize(Width),
            (_, target) => description.Jump(frame, target, TransferKind.Branch));
    }
}
