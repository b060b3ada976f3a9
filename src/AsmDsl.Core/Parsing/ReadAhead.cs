using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>Matches the operands of a long file's statements on another core, shortly before the parser reaches them.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>What <see cref="FormMatcher"/> finds depends only on the text, the forms and the scanner. So a match is handed over only for
/// the same word and forms, to a scanner that is <see cref="Scanner.IsPristine"/>, and only if finding it left nothing to report.</item>
/// <item>The helper merely guesses where statements are. A wrong guess, as in a comment or a macro's body, is never asked for.</item>
/// <item>The parser never waits. It matches for itself whatever is not ready, and a helper that has been overtaken jumps ahead.</item>
/// <item>The text is cut into blocks of equal size, and the parser reads the line that crosses a cut. The two threads share only
/// <c>ready</c>, <c>reached</c> and <c>isStopped</c>, under <c>gate</c>.</item>
/// </list>
/// </remarks>
internal sealed class ReadAhead : IDisposable
{
    /// <summary>A shorter text is read before a helper would have repaid its start.</summary>
    public const int ShortestText = 1 << 18;

    private const int BlockLength = 1 << 13;

    /// <summary>The most blocks that wait for the parser. The garbage collector has to copy all that is in them.</summary>
    private const int LongestLead = 12;

    /// <summary>How far ahead of the parser an overtaken helper starts again.</summary>
    private const int ShortestLead = 3;

    private readonly object gate = new();
    private readonly InstructionSet instructions;
    private readonly SourceText source;
    private readonly List<Match>?[] ready;
    private int reached = -1;
    private bool isStopped;

    // The parser's own.
    private List<Match>? current;
    private int next;

    private ReadAhead(Machine machine, SourceText source)
    {
        instructions = machine.Instructions;
        this.source = source;
        ready = new List<Match>?[(source.Text.Length / BlockLength) + 1];
    }

    /// <summary>Starts a helper, if the text is long enough for one and there is a core for it.</summary>
    public static ReadAhead? Start(Machine machine, SourceText source)
    {
        if (source.Text.Length < ShortestText || Environment.ProcessorCount == 1)
        {
            return null;
        }

        // A task keeps its exception. The parser then goes on alone, and meets the same one if it matters.
        var started = new ReadAhead(machine, source);
        _ = Task.Factory.StartNew(
            () => started.Work(machine.Dialect), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return started;
    }

    /// <summary>Does what <see cref="FormMatcher"/> would, if that has been done already. The scanner is just past the word.</summary>
    public bool TryTake(Scanner scanner, List<Form> forms, SourceSpan mnemonic, out Statement statement)
    {
        statement = default;
        if (scanner.Source != source || scanner.Position != mnemonic.End || MatchesAround(mnemonic.Start) is not { } matches)
        {
            return false;
        }

        while (next < matches.Count && matches[next].Start < mnemonic.Start)
        {
            next++;
        }

        var match = next < matches.Count ? matches[next] : default;
        var isSameWord = match.Start == mnemonic.Start && match.Length == mnemonic.Length;
        if (!isSameWord || match.Forms != forms || !scanner.IsPristine)
        {
            return false;
        }

        next++;
        scanner.StartOperands();
        scanner.Position = match.End;
        statement = new Statement(match.Form, match.Arguments, mnemonic);
        return true;
    }

    public void Dispose()
    {
        lock (gate)
        {
            isStopped = true;
            Monitor.Pulse(gate);
        }
    }

    private List<Match>? MatchesAround(int position)
    {
        var block = position / BlockLength;
        if (block > reached)
        {
            Enter(block);
        }

        return current;
    }

    private void Enter(int block)
    {
        lock (gate)
        {
            current = ready[block];
            next = 0;
            Array.Clear(ready, reached + 1, block - reached);
            reached = block;
            Monitor.Pulse(gate);
        }
    }

    private void Work(Dialect dialect)
    {
        var reader = new LineReader(dialect, instructions, source);
        for (var block = NextBlock(0); block < ready.Length; block = NextBlock(block + 1))
        {
            var matches = reader.Read(block * BlockLength, BlockLength);
            lock (gate)
            {
                ready[block] = block > reached ? matches : null;
            }
        }
    }

    /// <summary>Waits until a block is near enough. Returns it, or a later one if it is too late, or none if the parser is done.</summary>
    private int NextBlock(int wanted)
    {
        lock (gate)
        {
            while (!isStopped && wanted > reached + LongestLead)
            {
                Monitor.Wait(gate);
            }

            if (isStopped)
            {
                return ready.Length;
            }

            return wanted > reached + 1 ? wanted : reached + ShortestLead;
        }
    }

    /// <summary>A statement, with the start and length of its mnemonic, the forms that were tried, and the end of its operands.</summary>
    private readonly record struct Match(int Start, int Length, List<Form> Forms, Form Form, Argument[] Arguments, int End);

    /// <summary>The helper's side, which takes each line for a mnemonic and its operands, perhaps after a label.</summary>
    private sealed class LineReader
    {
        private const int UsualLineLength = 14;

        private readonly InstructionSet instructions;
        private readonly Scanner scanner;
        private bool hasPassedComment;

        public LineReader(Dialect dialect, InstructionSet instructions, SourceText source)
        {
            this.instructions = instructions;
            scanner = new Scanner(dialect, source) { OnBlockComment = _ => hasPassedComment = true };
        }

        public List<Match> Read(int start, int length)
        {
            var matches = new List<Match>(length / UsualLineLength);
            var end = Math.Min(start + length, scanner.Text.Length);
            scanner.Position = start;
            while (MoveToNextLine(end))
            {
                ReadLine(matches);
            }

            return matches;
        }

        private bool MoveToNextLine(int end)
        {
            var text = scanner.Text;
            var position = scanner.Position;
            while (position < end && text[position] is not ('\n' or '\r'))
            {
                position++;
            }

            scanner.Position = position + 1;
            return position < end;
        }

        private void ReadLine(List<Match> matches)
        {
            scanner.StartStatement();
            var word = scanner.ReadMnemonic();
            var forms = instructions.Find(scanner.Text, word.Start, word.Length);
            if (forms is null)
            {
                scanner.Try(scanner.Dialect.LabelMark);
                word = scanner.ReadMnemonic();
                forms = instructions.Find(scanner.Text, word.Start, word.Length);
            }

            // Only the parser knows the statement's label.
            if (forms is null || forms.Exists(form => form.TakesLineLabel))
            {
                return;
            }

            hasPassedComment = false;
            if (FormMatcher.Match(scanner, forms, word, label: null) is { } found && scanner.Warning is null && !hasPassedComment)
            {
                matches.Add(new Match(word.Start, word.Length, forms, found.Form, found.Arguments, scanner.Position));
            }
        }
    }
}
