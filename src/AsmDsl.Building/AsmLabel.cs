using AsmDsl.Building;

namespace AsmDsl;

/// <summary>A label or other symbol. A string converts to the symbol of that name.</summary>
public sealed class AsmLabel : AsmValue
{
    /// <summary>Refers to the symbol of this name, as a value to do arithmetic on: <c>new AsmLabel("table") + 4</c>.</summary>
    public AsmLabel(string name) => Name = Required.Operand(name);

    /// <summary>
    /// Its name. A label that is named after a variable gets a suffix such as <c>_2</c> in a program where that name is taken.
    /// </summary>
    public string Name { get; }

    /// <summary>Whether it differs from every other label, whatever their names.</summary>
    internal bool IsUnique { get; private init; }

    /// <summary>Whether it was a bare string where a value was due, and so may have been meant as text.</summary>
    internal bool IsBareString { get; init; }

    /// <summary>The symbol of this name.</summary>
    public static implicit operator AsmLabel(string name) => new(name);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>A new label, named after the last word of a C# argument such as <c>var loop</c>.</summary>
    internal static AsmLabel ForVariable(string argument)
    {
        var word = argument.Reverse().SkipWhile(c => !IsPart(c)).TakeWhile(IsPart).Reverse().ToArray();
        var isNameless = word is [] or ['_'] || char.IsDigit(word[0]);
        return new AsmLabel(isNameless ? "label" : new string(word)) { IsUnique = true };

        static bool IsPart(char c) => c == '_' || char.IsLetterOrDigit(c);
    }
}
