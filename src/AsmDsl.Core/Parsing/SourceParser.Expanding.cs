using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

// What includes, macros, repeats and conditionals are built from.
internal sealed partial class SourceParser
{
    private readonly Stack<Scanner> outer = new();
    private SourceText? pending;
    private long expandedCharacters;
    private int statements;
    private int expandedStatements;

    /// <summary>The number of expansions so far, from which a macro can make unique labels.</summary>
    public int Expansions { get; private set; }

    /// <summary>Looks for a file as seen from another, for a dialect with rules of its own about where includes are.</summary>
    public SourceText? FindInclude(string name, string includingPath) => includes?.Resolve(name, includingPath);

    /// <summary>Reads another file after this statement.</summary>
    public void Include(string name, SourceSpan span)
    {
        if (RequireInclude(name, span) is { } source)
        {
            Insert(source, span);
        }
    }

    /// <summary>Finds a file as seen from this one, or reports that it is missing.</summary>
    public SourceText? RequireInclude(string name, SourceSpan span)
    {
        var source = includes?.Resolve(name, Scanner.Source.Path) ?? dialect.BuiltInInclude(name);
        if (source is null)
        {
            Diagnostics.Report(Rules.MissingInclude, span, $"cannot find '{name}' to include; put it beside this file, and in a C# project list it under AdditionalFiles");
            Layout.Module.IsIncomplete = Layout.Module.IsCutShort = true;
        }

        return source;
    }

    /// <summary>Reads some text after this statement.</summary>
    public void Insert(SourceText text, SourceSpan cause) => pending = HasRoomFor(text.Text.Length, cause) ? text : null;

    /// <summary>Reads <paramref name="body"/> again <paramref name="count"/> times after this statement.</summary>
    public void Repeat(SourceSpan body, long count, SourceSpan cause)
    {
        if (body.Length > 0 && HasRoomFor(Math.Min(count, int.MaxValue) * (body.Length + 1), cause, count))
        {
            var text = new ExpandedText.Builder(Scanner.Source.Path);
            for (var i = 0; i < count; i++)
            {
                text.Copy(body);
            }

            pending = text.Build();
        }
    }

    /// <summary>Reads a macro's body after this statement. Mistakes in it are reported at the call.</summary>
    /// <param name="body">The text of the macro.</param>
    /// <param name="call">The statement that uses it.</param>
    /// <param name="substitute">Given the body and an offset in it: the length of a parameter that starts there and its text, or null.</param>
    public void Expand(string body, SourceSpan call, Func<string, int, (int Length, string Text)?> substitute)
    {
        var text = new StringBuilder();
        for (var i = 0; i < body.Length && text.Length <= Limits.ExpandedCharacters;)
        {
            var found = substitute(body, i);
            _ = found is { } parameter ? text.Append(parameter.Text) : text.Append(body[i]);
            i += found?.Length ?? 1;
        }

        Insert(new ExpandedText.Builder(Scanner.Source.Path).Insert(text.ToString(), call).Build(), call);
    }

    /// <summary>Reads the rest of the statement as a macro's arguments. Commas in brackets or quotes do not separate them.</summary>
    public List<SourceSpan> ReadMacroArguments()
    {
        var arguments = new List<SourceSpan>();
        for (var more = !Scanner.AtEnd; more; more = Scanner.Try(',') || (dialect.CommasAreOptional && !Scanner.AtEnd))
        {
            Scanner.SkipAllBlanks();
            var (start, end, depth) = (Scanner.Position, Scanner.Position, 0);
            var blanksSeparate = dialect.CommasAreOptional || dialect.BlanksEndOperands;
            while (!Scanner.AtEnd && (depth > 0 || (Scanner.Current != ',' && !(blanksSeparate && Scanner.IsBlank(Scanner.Current)))))
            {
                var first = Scanner.Current;
                depth += first is '(' or '[' ? 1 : first is ')' or ']' ? -1 : 0;
                Scanner.SkipItem();
                end = Scanner.IsBlank(first) ? end : Scanner.Position;
            }

            arguments.Add(new SourceSpan(Scanner.Source, start, end - start));
        }

        return arguments;
    }

    /// <summary>
    /// Passes over the statements up to the directive that closes a block, and stops just after that word. Inner blocks are passed whole.
    /// </summary>
    /// <param name="opener">The directive that opened the block, which is blamed if nothing closes it.</param>
    /// <param name="opens">Whether a word opens an inner block.</param>
    /// <param name="closer">The word that closes a block.</param>
    /// <param name="divides">Whether a word, such as <c>else</c>, ends the passing too, outside inner blocks.</param>
    /// <returns>The text passed over and the word that ended it, or null if none did.</returns>
    public (SourceSpan Body, SourceSpan Closer)? ReadBlock(SourceSpan opener, Func<string, bool> opens, string closer, Func<string, bool>? divides = null)
    {
        SkipStatement();
        var (start, depth) = (Scanner.Position, 0);
        while (Scanner.Position < Scanner.Text.Length)
        {
            var statementStart = Scanner.Position;
            foreach (var word in LeadingWords())
            {
                var closes = word.Text.Equals(closer, StringComparison.OrdinalIgnoreCase);
                if (depth == 0 && (closes || divides?.Invoke(word.Text) == true))
                {
                    // A label before the closing word belongs to the body.
                    var end = Scanner.Text.Substring(statementStart, word.Start - statementStart).Trim().Length > 0 ? word.Start : statementStart;
                    return (new SourceSpan(Scanner.Source, start, end - start), word);
                }

                depth += closes ? -1 : opens(word.Text) ? 1 : 0;
            }

            SkipStatement();
        }

        Scanner.Position = Scanner.Text.Length;
        Diagnostics.Report(Rules.Syntax, opener, $"{opener.Text} has no {closer} to close it");
        Layout.Module.IsIncomplete = Layout.Module.IsCutShort = true;
        return null;
    }

    /// <summary>The words of a statement that may be its directive: the first, and the one after a label.</summary>
    private IEnumerable<SourceSpan> LeadingWords()
    {
        var start = Scanner.Position;
        Scanner.SkipAllBlanks();
        if (Scanner.AtEnd || dialect.WholeLineComments.IndexOf(Scanner.Current) >= 0)
        {
            yield break;
        }

        var inFirstColumn = Scanner.Position == start;
        while (dialect.IsNamePart(Scanner.Current) && !dialect.IsMnemonicPart(Scanner.Current, isFirst: true))
        {
            Scanner.Position++;
        }

        yield return Scanner.ReadMnemonic();
        if ((Scanner.Try(':') || (dialect.HasBareLabels && (inFirstColumn || Scanner.Position == start))) && !Scanner.AtEnd)
        {
            yield return Scanner.ReadMnemonic();
        }
    }

    private void SkipStatement()
    {
        Scanner.ReadRest();
        Scanner.SkipAllBlanks();
        var end = Scanner.Current == dialect.StatementSeparator ? Scanner.Position : Scanner.Source.EndOfLine(Scanner.Position);
        Scanner.Position = Math.Min(Scanner.Text.Length, Scanner.Source.AfterTerminator(end));
    }

    private bool HasRoomFor(long characters, SourceSpan cause, long times = 1)
    {
        expandedCharacters += characters;
        Expansions = (int)Math.Min(Expansions + times, int.MaxValue);
        return outer.Count >= Limits.ExpansionDepth ? GiveUp(cause, $"macros and includes nest more than {Limits.ExpansionDepth} deep; does one use itself?")
            : Expansions > Limits.Expansions ? GiveUp(cause, $"there are more than {Limits.Expansions} macro calls, repetitions and includes")
            : expandedCharacters <= Limits.ExpandedCharacters || GiveUp(cause, $"macros, repeats and includes add more than {Limits.ExpandedCharacters >> 20} million characters");
    }

    private bool HasRoomForStatement()
    {
        expandedStatements += outer.Count > 0 ? 1 : 0;
        return (++statements <= Limits.Statements && expandedStatements <= Limits.ExpandedStatements) || GiveUpOnStatements();
    }

    private bool GiveUpOnStatements() => GiveUp(
        new SourceSpan(Scanner.Source, Scanner.Position, 0),
        statements > Limits.Statements
            ? $"a file may have at most {Limits.Statements} statements; split it"
            : $"macros, repeats and includes add more than {Limits.ExpandedStatements} statements");

    private bool GiveUp(SourceSpan cause, string reason)
    {
        Layout.GiveUp(cause, reason);
        return false;
    }

    private Scanner Open(SourceText text) => new(dialect, text) { RegisterAliases = RegisterAliases, OnBlockComment = KeepBlockComment };

    private void EnterPending()
    {
        if (pending is not null)
        {
            outer.Push(Scanner);
            (Scanner, pending) = (Open(pending), null);
        }
    }

    private bool Leave()
    {
        if (outer.Count == 0)
        {
            return false;
        }

        Scanner = outer.Pop();
        return true;
    }
}
