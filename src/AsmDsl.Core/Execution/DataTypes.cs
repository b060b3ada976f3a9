using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>A C# type that can be an argument, a result or data. A number wider than the machine's word takes a word, and is range-checked.</summary>
/// <param name="Name">Its name in C#.</param>
/// <param name="Type">The type.</param>
/// <param name="Width">Its own width in bits. A character or truth value takes one cell.</param>
/// <param name="IsSigned">Whether it has negative values.</param>
/// <param name="IsFloat">Whether it is floating-point.</param>
internal sealed record DataType(string Name, Type Type, int Width, bool IsSigned, bool IsFloat = false)
{
    /// <summary>How the machine holds it, or null if the machine cannot.</summary>
    public ValueShape? ShapeOn(Machine machine)
    {
        var word = machine.Convention.WordWidth;
        if (IsFloat)
        {
            return machine.Convention.RealWidth(isDouble: Width == 64) is { } width ? new ValueShape(width, IsFloat: true) : null;
        }

        return new ValueShape(word == Bits.Unbounded ? word : Width == 64 && word == 32 ? 64 : Math.Min(Width, word));
    }

    /// <summary>The cells that one value takes in memory, or null if the machine cannot hold it.</summary>
    public int? CellsOn(Machine machine) => ShapeOn(machine) is { } shape ? (shape.Width + machine.DataSpace.CellBits - 1) / machine.DataSpace.CellBits : null;
}

/// <summary>The scalar types of routines and data.</summary>
internal static class DataTypes
{
    public static IReadOnlyList<DataType> All { get; } =
    [
        new("int", typeof(int), 32, IsSigned: true),
        new("uint", typeof(uint), 32, IsSigned: false),
        new("short", typeof(short), 16, IsSigned: true),
        new("ushort", typeof(ushort), 16, IsSigned: false),
        new("sbyte", typeof(sbyte), 8, IsSigned: true),
        new("byte", typeof(byte), 8, IsSigned: false),
        new("long", typeof(long), 64, IsSigned: true),
        new("ulong", typeof(ulong), 64, IsSigned: false),
        new("bool", typeof(bool), 8, IsSigned: false),
        new("char", typeof(char), 8, IsSigned: false),
        new("float", typeof(float), 32, IsSigned: true, IsFloat: true),
        new("double", typeof(double), 64, IsSigned: true, IsFloat: true),
        new("BigInteger", typeof(BigInteger), Bits.Unbounded, IsSigned: true),
    ];

    public static DataType? Find(string name) => All.FirstOrDefault(type => type.Name == name);

    public static DataType? Find(Type type) => All.FirstOrDefault(candidate => candidate.Type == type);

    /// <summary>How a string or span is passed: as its address.</summary>
    public static ValueShape AddressOn(Machine machine) => new(machine.Convention.WordWidth);
}
