using System.ComponentModel;

namespace AsmDsl.Runtime;

/// <summary>Says that a property does nothing but read and write a machine's memory, and where. For generated code.</summary>
/// <param name="address">The address of the value.</param>
/// <param name="length">The number of elements, for an array.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Property, Inherited = false)]
public sealed class DataAtAttribute(long address, int length = 1) : Attribute
{
    /// <summary>The address of the value.</summary>
    public long Address { get; } = address;

    /// <summary>The number of elements, for an array.</summary>
    public int Length { get; } = length;
}
