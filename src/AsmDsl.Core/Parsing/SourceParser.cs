using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>Reads source a statement at a time into a layout. After a mistake it carries on with the next statement.</summary>
internal sealed partial class SourceParser
{
    /// <summary>Too many words are one letter away from a shorter one, such as IF.</summary>
    private const int ShortestGuessedDirective = 4;

    private readonly Dialect dialect;
    private readonly InstructionSet instructions;
    private readonly IIncludeResolver? includes;
    private readonly SourceLog? log;
    private readonly CancellationToken cancellation;

    /// <summary>The statement's label, which stays undefined until it is known whether a directive takes it.</summary>
    private Argument? label;

    private ReadAhead? readAhead;

    private SourceParser(Layout layout, SourceText source, IIncludeResolver? includes, SourceLog? log, CancellationToken cancellation)
    {
        Layout = layout;
        dialect = layout.Machine.Dialect;
        instructions = layout.Machine.Instructions;
        this.includes = includes;
        this.log = log;
        this.cancellation = cancellation;
        Macros = new NameTable<TextDirective>(ignoreCase: true);
        RegisterAliases = new NameTable<RegisterExpr>(ignoreCase: true);
        Scanner = Open(source);
        log?.StartPass(this);
    }

    public Layout Layout { get; }

    public DiagnosticBag Diagnostics => Layout.Diagnostics;

    /// <summary>The position in the innermost file or expansion.</summary>
    public Scanner Scanner { get; private set; }

    /// <summary>The macros that the source has defined. They hide instructions of the same name.</summary>
    public NameTable<TextDirective> Macros { get; }

    public NameTable<RegisterExpr> RegisterAliases { get; }

    private bool HasTextToRead => Scanner.Position < Scanner.Text.Length && !Layout.HasEnded && !Diagnostics.IsFull;

    private bool AtWholeLineComment => dialect.WholeLineComments.IndexOf(Scanner.Current) >= 0;

    /// <summary>Assembles one file.</summary>
    public static IReadOnlyList<ObjectModule> Assemble(
        Machine machine,
        SourceText source,
        DiagnosticBag diagnostics,
        IIncludeResolver? includes = null,
        CancellationToken cancellation = default) => Assemble(machine, source, diagnostics, includes, log: null, cancellation);

    /// <summary>Assembles one file, and keeps in a log what an editor needs to know of it.</summary>
    public static IReadOnlyList<ObjectModule> Assemble(
        Machine machine,
        SourceText source,
        DiagnosticBag diagnostics,
        IIncludeResolver? includes,
        SourceLog? log,
        CancellationToken cancellation = default)
    {
        var text = machine.Dialect.Preprocess(source, includes, diagnostics, cancellation);
        var modules = Layout.Run(machine, diagnostics, layout =>
        {
            layout.Module.Source = source;
            using var helper = ReadAhead.Start(machine, text);
            new SourceParser(layout, text, includes, log, cancellation) { readAhead = helper }.ReadAll();
        });
        diagnostics.NoteSource(machine, modules);
        return modules;
    }

    /// <summary>Reads the operands of a statement whose mnemonic has been passed, and adds it. Null forms mean an unknown word.</summary>
    public void ReadOperands(SourceSpan mnemonic, List<Form>? forms)
    {
        if (forms is not null && readAhead is not null && readAhead.TryTake(Scanner, forms, mnemonic, out var matched))
        {
            Add(matched);
        }
        else if (forms is not null && FormMatcher.Match(Scanner, forms, mnemonic, label) is { } statement)
        {
            Add(statement);
        }
        else
        {
            Recover(mnemonic, forms);
        }
    }

    /// <summary>Gives the statement a label, for a dialect that finds one where the usual rules do not.</summary>
    public void SetLabel(Argument name)
    {
        DefineLabel();
        label = name;
        if (dialect.CheckLabel(name.Name) is { } reason)
        {
            Diagnostics.Report(Rules.Syntax, name.Span, reason);
        }
    }

    /// <summary>Takes the label of the statement, for a text directive that gives it a meaning of its own.</summary>
    public Argument? TakeLabel()
    {
        var taken = label;
        label = null;
        return taken;
    }

    /// <summary>Defines the statement's label at the current address, unless a directive has taken it.</summary>
    public void DefineLabel()
    {
        if (label is { } name)
        {
            label = null;
            Layout.DefineLabel(name.Name, name.Span);
        }
    }

    /// <summary>Reads an operand of a text directive and binds it, or reports what is there instead.</summary>
    public Argument? Require(Operand operand)
    {
        if (FormMatcher.TryRead(Scanner, operand, out var argument))
        {
            return argument with { Payload = operand.Bind(Layout, argument) };
        }

        Fail(null);
        return null;
    }

    /// <summary>Reports the furthest failure in the statement, and passes over the rest of it.</summary>
    public void Fail(IReadOnlyList<Form>? forms)
    {
        var (problem, span) = SyntaxErrors.Describe(Scanner, forms);
        Diagnostics.Report(problem, span);
        Layout.Module.IsIncomplete = true;
        Scanner.ReadRest();
    }

    private void ReadAll()
    {
        do
        {
            while (HasTextToRead)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!HasRoomForStatement())
                {
                    break;
                }

                Scanner.StartStatement();
                ReadStatement();
                if (Scanner.Warning is { } warning)
                {
                    Diagnostics.Report(warning.Problem, warning.Span);
                }

                DefineLabel();
                FinishStatement();
                EnterPending();
            }
        }
        while (TryResumeOuterText());

        Layout.Module.IsCutShort |= Diagnostics.IsFull;
    }

    private void ReadStatement()
    {
        var lineStart = Scanner.Position;
        Scanner.SkipAllBlanks();
        if (AtWholeLineComment)
        {
            ReadComment(markerLength: 1);
            return;
        }

        if (Scanner.AtEnd || dialect.ReadSpecialStatement(this))
        {
            return;
        }

        ReadLabels(lineStart);
        var hasLoneLabel = label is not null && Scanner.AtEnd;
        if (dialect.LoneLabelsNameDirectives && hasLoneLabel)
        {
            SkipToNamedDirective();
        }

        if (Scanner.AtEnd || ReadAssignment() || dialect.ReadAfterLabels(this))
        {
            return;
        }

        var mnemonic = Scanner.ReadMnemonic();
        if (mnemonic.Length == 0 && AtWholeLineComment)
        {
            ReadComment(markerLength: 1);
        }
        else if (mnemonic.Length == 0)
        {
            Scanner.Expect("an instruction");
            Fail(null);
        }
        else if (FindTextDirective(mnemonic) is { } directive)
        {
            directive(this, mnemonic);
        }
        else
        {
            ReadOperands(mnemonic, instructions.Find(Scanner.Text, mnemonic.Start, mnemonic.Length));
        }
    }

    /// <summary>Moves from the end of a line to the next statement, if that is an indented directive that takes a label.</summary>
    private void SkipToNamedDirective()
    {
        var start = Scanner.Position;
        var comments = Layout.Module.Comments;
        var commentsBefore = comments.Count;
        while (Scanner.AtEnd && Scanner.Position < Scanner.Text.Length)
        {
            FinishStatement();
        }

        var word = Scanner.IsBlank(Scanner.Current) ? Scanner.ReadMnemonic() : default;
        if (word.Length > 0 && instructions.Find(Scanner.Text, word.Start, word.Length) is [{ TakesLineLabel: true }, ..])
        {
            Scanner.Position = word.Start;
            return;
        }

        // The lines that were passed will be read again, with their comments.
        Scanner.Position = start;
        comments.RemoveRange(commentsBefore, comments.Count - commentsBefore);
    }

    private TextDirective? FindTextDirective(SourceSpan word) =>
        Macros.Find(Scanner.Text, word.Start, word.Length) ?? dialect.FindTextDirective(word, Scanner.Text);

    public bool IsMnemonic(SourceSpan word) =>
        instructions.Find(Scanner.Text, word.Start, word.Length) is not null || FindTextDirective(word) is not null;

    private void Add(in Statement statement)
    {
        if (statement.Form.TakesLineLabel)
        {
            label = null;
        }

        DefineLabel();
        Layout.Add(statement);
    }

    /// <summary>Reports a statement that matches no form, and leaves things so that nothing else is blamed for it.</summary>
    private void Recover(SourceSpan mnemonic, List<Form>? forms)
    {
        if (forms is null)
        {
            if (ReportUnknownMnemonic(mnemonic) is { } meant && Scanner.Current != '(' && ReadAsDirective(meant, mnemonic))
            {
                return;
            }

            Scanner.ReadRest();
        }
        else if (label is null && forms.TrueForAll(form => form.TakesLineLabel))
        {
            Diagnostics.Report(Rules.Syntax, mnemonic, $"{mnemonic.Text} needs a label before it: {forms[0]}");
            Scanner.ReadRest();
        }
        else
        {
            Fail(forms);
        }

        if (forms is [{ TakesLineLabel: true }, ..] && TakeLabel() is { } name)
        {
            Layout.Symbols.Define(name.Name, Expr.Unknown, name.Span);
        }

        DefineLabel();
        Layout.AddUnknown(mnemonic);
    }

    /// <summary>Returns the word that was most likely meant, if there is one.</summary>
    private string? ReportUnknownMnemonic(SourceSpan mnemonic)
    {
        var word = mnemonic.Text;
        var advice = dialect.AdviseOnUnknown(word);
        var known = instructions.Mnemonics.Concat(dialect.TextDirectiveNames).Concat(Macros.Names);
        var meant = advice is null ? Spelling.Nearest(word, known) : null;
        var hint = advice is null ? Spelling.Offer(meant) : $"; {advice}";
        Diagnostics.Report(Rules.UnknownInstruction, mnemonic, $"'{word}' is not an instruction or directive of {Layout.Machine.Id}{hint}");
        return meant;
    }

    /// <summary>
    /// Reads a misspelt directive as the one that was meant. Otherwise the name, macro or section that it was to start would be missing,
    /// and every use of that would be an error too.
    /// </summary>
    private bool ReadAsDirective(string meant, SourceSpan mnemonic)
    {
        var start = Scanner.Position;
        Layout.Module.IsIncomplete = true;
        var directive = dialect.FindTextDirective(new SourceSpan(null, 0, meant.Length), meant);
        if (directive is not null && meant.Length >= ShortestGuessedDirective)
        {
            directive(this, mnemonic);
        }
        else if (instructions.Find(meant) is [{ Kind: FormKind.Directive }, ..] forms
            && FormMatcher.Match(Scanner, forms, mnemonic, label) is { } statement)
        {
            Add(statement);
        }
        else
        {
            Scanner.Position = start;
            return false;
        }

        Layout.Module.IsCutShort |= Layout.HasEnded;
        return true;
    }

    private void ReadLabels(int lineStart)
    {
        // Only a statement's first label may go without its colon.
        var mayBeBare = dialect.HasBareLabels;
        while (ReadLabel(lineStart, mayBeBare))
        {
            mayBeBare = false;
        }
    }

    private bool ReadLabel(int lineStart, bool mayBeBare)
    {
        Scanner.SkipAllBlanks();
        var start = Scanner.Position;
        var length = Scanner.NameLength();
        if (length == 0)
        {
            return dialect.HasNumericLabels && ReadNumericLabel();
        }

        var span = new SourceSpan(Scanner.Source, start, length);
        Scanner.Position += length;
        Scanner.SkipAllBlanks();
        var hasColon = Scanner.Current == dialect.LabelMark && Scanner.Peek(1) != '=' && Scanner.CommentMarkerLength() == 0;
        if (hasColon)
        {
            Scanner.Position++;
        }
        else if (!mayBeBare || !IsBareLabel(span, inFirstColumn: start == lineStart))
        {
            Scanner.Position = start;
            return false;
        }

        SetLabel(new Argument(span.Text, span));
        return true;
    }

    private bool IsBareLabel(SourceSpan word, bool inFirstColumn)
    {
        var after = Scanner.Position;
        var atEnd = Scanner.AtEnd;
        var hasBlankAfter = after > word.End;
        var standsAlone = atEnd || (hasBlankAfter && Scanner.Current != '=');
        if (!standsAlone)
        {
            return false;
        }

        var nextIsMnemonic = !atEnd && IsMnemonic(Scanner.ReadMnemonic());
        Scanner.Position = after;
        return dialect.IsBareLabel(inFirstColumn, IsMnemonic(word), nextIsMnemonic);
    }

    private bool ReadNumericLabel()
    {
        var start = Scanner.Position;
        if (Literals.ReadDigits(Scanner, 0, 10, mayBeName: true) is NumberExpr number && Scanner.Try(dialect.LabelMark))
        {
            Layout.DefineNumericLabel(number.Value, Scanner.SpanFrom(start));
            return true;
        }

        Scanner.Position = start;
        return false;
    }

    private bool ReadAssignment()
    {
        if (dialect.AssignmentDirective is not { } directive)
        {
            return false;
        }

        var start = Scanner.Position;
        var name = new SourceSpan(Scanner.Source, start, Scanner.NameLength());
        Scanner.Position = name.End;
        Scanner.SkipBlanks();
        var mayAssign = name.Length > 0 && Scanner.Current is '=' or ':';
        var isAssignment = mayAssign && (Scanner.Try('=') || Scanner.TryLiteral(":="));
        if (!isAssignment)
        {
            Scanner.Position = start;
            return false;
        }

        DefineLabel();
        var form = instructions.Find(directive)![0];
        if (!FormMatcher.TryRead(Scanner, form.Operands[1], out var value))
        {
            Fail(null);
            value = new Argument(Expr.Unknown, name);
        }

        Layout.Add(new Statement(form, [new Argument(name.Text, name), value], name));
        return true;
    }

    private void FinishStatement()
    {
        if (!Scanner.AtEnd)
        {
            if (dialect.StatementsShareLines)
            {
                return;
            }

            if (dialect.BlanksEndOperands)
            {
                ReadComment(markerLength: 0);
            }
            else
            {
                Scanner.SkipAllBlanks();
                Scanner.StartStatement();
                Scanner.Expect("the end of the statement");
                Fail(null);
            }
        }

        Scanner.SkipAllBlanks();
        var markerLength = Scanner.CommentMarkerLength();
        if (markerLength > 0)
        {
            ReadComment(markerLength);
        }

        Scanner.Position = Scanner.Source.AfterTerminator(Scanner.Position);
    }

    private void ReadComment(int markerLength)
    {
        var start = Scanner.Position + markerLength;
        Scanner.Position = Scanner.Source.EndOfLine(start);
        Layout.Module.Comments.Add(Scanner.SpanFrom(start));
    }

    private void KeepBlockComment(SourceSpan comment)
    {
        // Backtracking passes the same comment more than once.
        var comments = Layout.Module.Comments;
        var last = comments.Count > 0 ? comments[comments.Count - 1] : default;
        if (last.Origin != comment.Origin || last.Start < comment.Start)
        {
            comments.Add(comment);
        }
    }
}
