using AsmDsl.Assembling;

namespace AsmDsl.Analysis;

/// <summary>A change that mends a diagnostic, in terms that text and builder calls can both be written from.</summary>
/// <param name="Title">What it does, as a menu would say.</param>
/// <param name="Edits">Replacements of different statements, to be made together.</param>
internal sealed record Fix(string Title, params Edit[] Edits)
{
    public static Fix InsertAfter(string title, Statement anchor, Statement added) => new(title, new Edit(anchor, anchor, added));

    /// <summary>Takes a statement from where it is and puts it in the place of another.</summary>
    public static Fix Move(string title, Statement moved, Statement replaced) => new(title, new Edit(moved), new Edit(replaced, moved));
}
