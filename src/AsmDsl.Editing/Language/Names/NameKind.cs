namespace AsmDsl.Editing.Language;

internal enum NameKind
{
    /// <summary>A label or named value.</summary>
    Symbol,

    /// <summary>A label in a macro's body, of which each expansion has its own.</summary>
    MacroLabel,
    Macro,

    /// <summary>A name that stands for some text, or for a register.</summary>
    Substitution,
    Parameter,
}
