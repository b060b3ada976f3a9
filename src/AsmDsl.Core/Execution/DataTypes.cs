using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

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
