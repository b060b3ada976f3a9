using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

// What includes, macros, repeats and conditionals are built from. Nothing here recurses: a directive leaves its text pending, and once
// its statement is finished the main loop pushes the current scanner on a stack and reads that text.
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
    public SourceText? FindInclude(string name, string includingPath)
    {
        var found = includes?.Resolve(name, includingPath);
        if (found is not null)
        {
            Diagnostics.NoteInclude(found);
        }

        return found;
    }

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
        var source = FindInclude(name, Scanner.Source.Path) ?? dialect.BuiltInInclude(name);
        if (source is null)
        {
            Diagnostics.Report(
                Rules.MissingInclude,
                span,
                $"cannot find '{name}' to include; put it beside this file, and in a C# project list it under AdditionalFiles");
            Layout.Module.MarkCutShort();
        }

        return source;
    }

    /// <summary>Reads some text after this statement.</summary>
    public void Insert(SourceText text, SourceSpan cause) => pending = HasRoomFor(text.Text.Length, cause) ? text : null;

    /// <summary>Reads <paramref name="body"/> again <paramref name="count"/> times after this statement.</summary>
    public void Repeat(SourceSpan body, long count, SourceSpan cause)
    {
        var characters = Math.Min(count, int.MaxValue) * (body.Length + 1);
        if (body.Length > 0 && HasRoomFor(characters, cause, count))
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
    /// <param name="substitute">
    /// Given the body and an offset in it: the length of a parameter that starts there and its text, or null.
    /// </param>
    public void Expand(string body, SourceSpan call, Func<string, int, (int Length, string Text)?> substitute)
    {
        var text = new StringBuilder();
        var offset = 0;
        while (offset < body.Length && text.Length <= Limits.ExpandedCharacters)
        {
            if (substitute(body, offset) is { } parameter)
            {
                text.Append(parameter.Text);
                offset += parameter.Length;
            }
            else
            {
                text.Append(body[offset]);
                offset++;
            }
        }

        var expansion = new ExpandedText.Builder(Scanner.Source.Path).Insert(text.ToString(), call).Build();
        Insert(expansion, call);
    }

    /// <summary>Reads the rest of the statement as a macro's arguments. Commas in brackets or quotes do not separate them.</summary>
    public List<SourceSpan> ReadMacroArguments()
    {
        var arguments = new List<SourceSpan>();
        var hasMore = !Scanner.AtEnd;
        while (hasMore)
        {
            arguments.Add(ReadMacroArgument());
            hasMore = Scanner.Try(',') || (dialect.CommasAreOptional && !Scanner.AtEnd);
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
    public (SourceSpan Body, SourceSpan Closer)? ReadBlock(
        SourceSpan opener, Func<string, bool> opens, string closer, Func<string, bool>? divides = null)
    {
        SkipStatement();
        var start = Scanner.Position;
        var depth = 0;
        while (Scanner.Position < Scanner.Text.Length)
        {
            var statementStart = Scanner.Position;
            foreach (var word in LeadingWords())
            {
                var closes = word.Text.Equals(closer, StringComparison.OrdinalIgnoreCase);
                if (depth == 0 && (closes || divides?.Invoke(word.Text) == true))
                {
                    // A label before the closing word belongs to the body.
                    var hasLabel = !string.IsNullOrWhiteSpace(Scanner.Text.Substring(statementStart, word.Start - statementStart));
                    var end = hasLabel ? word.Start : statementStart;
                    var body = new SourceSpan(Scanner.Source, start, end - start);
                    log?.Blocks.Add((opener, body));
                    return (body, word);
                }

                if (closes)
                {
                    depth--;
                }
                else if (opens(word.Text))
                {
                    depth++;
                }
            }

            SkipStatement();
        }

        Scanner.Position = Scanner.Text.Length;
        Diagnostics.Report(Rules.Syntax, opener, $"{opener.Text} has no {closer} to close it");
        Layout.Module.MarkCutShort();
        return null;
    }

    private SourceSpan ReadMacroArgument()
    {
        Scanner.SkipAllBlanks();
        var blanksSeparate = dialect.CommasAreOptional || dialect.BlanksEndOperands;
        var start = Scanner.Position;
        var end = start;
        var depth = 0;
        while (!Scanner.AtEnd)
        {
            var first = Scanner.Current;
            var isSeparator = first == ',' || (blanksSeparate && Scanner.IsBlank(first));
            if (isSeparator && depth <= 0)
            {
                break;
            }

            depth += first switch
            {
                '(' or '[' => 1,
                ')' or ']' => -1,
                _ => 0,
            };
            Scanner.SkipItem();
            if (!Scanner.IsBlank(first))
            {
                end = Scanner.Position;
            }
        }

        return new SourceSpan(Scanner.Source, start, end - start);
    }

    /// <summary>The words of a statement that may be its directive: the first, and the one after a label.</summary>
    private IEnumerable<SourceSpan> LeadingWords()
    {
        var start = Scanner.Position;
        Scanner.SkipAllBlanks();
        if (Scanner.AtEnd || AtWholeLineComment)
        {
            yield break;
        }

        // A label may start with characters that no mnemonic does.
        var inFirstColumn = Scanner.Position == start;
        while (dialect.IsNamePart(Scanner.Current) && !dialect.IsMnemonicPart(Scanner.Current, isFirst: true))
        {
            Scanner.Position++;
        }

        yield return Scanner.ReadMnemonic();
        var mayBeLabel = Scanner.Try(dialect.LabelMark) || (dialect.HasBareLabels && inFirstColumn);
        if (mayBeLabel && !Scanner.AtEnd)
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

    /// <summary>Counts an expansion against the limits, and ends the source if it passes one.</summary>
    private bool HasRoomFor(long characters, SourceSpan cause, long times = 1)
    {
        expandedCharacters += characters;
        Expansions = (int)Math.Min(Expansions + times, int.MaxValue);
        if (outer.Count >= Limits.ExpansionDepth)
        {
            return GiveUp(cause, $"macros and includes nest more than {Limits.ExpansionDepth} deep; does one use itself?");
        }

        if (Expansions > Limits.Expansions)
        {
            return GiveUp(cause, $"there are more than {Limits.Expansions} macro calls, repetitions and includes");
        }

        if (expandedCharacters > Limits.ExpandedCharacters)
        {
            return GiveUp(cause, $"macros, repeats and includes add more than {Limits.ExpandedCharacters >> 20} million characters");
        }

        return true;
    }

    /// <summary>Counts a statement against the limits, and ends the source if it passes one.</summary>
    private bool HasRoomForStatement()
    {
        statements++;
        if (outer.Count > 0)
        {
            expandedStatements++;
        }

        var isWithinLimits = statements <= Limits.Statements && expandedStatements <= Limits.ExpandedStatements;
        return isWithinLimits || GiveUpOnStatements();
    }

    private bool GiveUpOnStatements()
    {
        var reason = statements > Limits.Statements
            ? $"a file may have at most {Limits.Statements} statements; split it"
            : $"macros, repeats and includes add more than {Limits.ExpandedStatements} statements";
        return GiveUp(new SourceSpan(Scanner.Source, Scanner.Position, 0), reason);
    }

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
            Scanner = Open(pending);
            Scanner.Radix = outer.Peek().Radix;
            pending = null;
        }
    }

    private bool TryResumeOuterText()
    {
        if (outer.Count == 0)
        {
            return false;
        }

        Scanner = outer.Pop();
        return true;
    }
}
