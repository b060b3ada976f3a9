using System.Collections;
using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace AsmDsl;

/// <summary>
/// Any number of operands, with the line that they are written on. The compiler makes one from a call such as <c>Word(1, 2, 3)</c>.
/// </summary>
/// <remarks>Nothing can follow a <c>params</c> parameter, so the caller's file and line come through this constructor.</remarks>
/// <typeparam name="T">The type of one operand.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AsmOperandList<T>([CallerFilePath] string file = "", [CallerLineNumber] int line = 0) : IEnumerable<T>
{
    private readonly List<T> items = [];

    internal string File => file;

    internal int Line => line;

    /// <summary>Adds an operand at the end.</summary>
    public void Add(T item) => items.Add(item);

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
