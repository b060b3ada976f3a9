using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.M4;

/// <summary>The m4 macro processor, as GNU m4 behaves. It keeps its own stacks, so no input can overflow the host's.</summary>
/// <remarks>
/// It reads one token at a time. Text goes to the argument being collected by the innermost open call, or to the output if no call is
/// open. A call is expanded at its closing bracket, and the expansion is pushed back on the input to be read again. Every character
/// carries its origin, which is its own place in a file or else the call that made it, so that diagnostics point at what the user wrote.
/// Only the first error is reported, and it ends the reading.
/// </remarks>
internal sealed partial class M4Processor
{
    private const int DeepestCalls = 10_000;

    // What defn gives for a builtin: this, and then the builtin's name.
    private const char BuiltinMark = '\uF8FF';

    private readonly M4Input input = new();
    private readonly M4Output output = new();
    private readonly Stack<Call> calls = new();
    private readonly Dictionary<string, Stack<string>> macros = [];

    // A word may start in an expansion and go on in what follows it.
    private readonly List<(string Text, (SourceSpan Span, bool IsCopy) Origin)> word = [];
    private readonly Func<string, string, SourceText?> resolve;
    private readonly DiagnosticBag diagnostics;
    private (string Open, string Close) quotes = ("`", "'");
    private (string Open, string Close) comments = ("#", "\n");
    private SourceSpan lastTaken;
    private long expansions, characters;
    private bool hasFailed;

    private M4Processor(Func<string, string, SourceText?> resolve, DiagnosticBag diagnostics)
    {
        this.resolve = resolve;
        this.diagnostics = diagnostics;
        foreach (var name in Builtins.Keys)
        {
            macros[name] = new Stack<string>([BuiltinMark + name]);
        }
    }

    /// <summary>Expands a file. After an error it gives no text, so that the assembler does not report the same mistake again.</summary>
    /// <param name="source">The file.</param>
    /// <param name="resolve">Finds a file to include, given its name and the path of the file that asks.</param>
    /// <param name="diagnostics">Takes errors, and what the source prints.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static SourceText Run(
        SourceText source, Func<string, string, SourceText?> resolve, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        var m4 = new M4Processor(resolve, diagnostics);
        m4.input.Push(source);
        m4.ReadAll(cancellation);
        return m4.hasFailed ? new SourceText(source.Path, string.Empty) : m4.output.Build(source.Path);
    }

    private void ReadAll(CancellationToken cancellation)
    {
        while (!hasFailed && HasInput())
        {
            cancellation.ThrowIfCancellationRequested();
            ReadToken();
        }

        if (calls.Count > 0)
        {
            var call = calls.Peek();
            Fail(call.Span, $"the arguments of {call.Name} have no closing )");
        }

        output.Current = 0;
        output.UndivertAll();
    }

    /// <summary>When the input runs out, the texts that <c>m4wrap</c> has saved take its place.</summary>
    private bool HasInput() => !input.AtEnd || (calls.Count == 0 && PushWrapped());

    private void ReadToken()
    {
        var next = input.Peek();
        var call = calls.Count > 0 ? calls.Peek() : null;
        if (call is { SkipsBlanks: true } && next is ' ' or (>= '\t' and <= '\r'))
        {
            Take();
            return;
        }

        call?.SkipsBlanks = false;
        if (input.LooksAt(comments.Open))
        {
            ReadComment();
        }
        else if (M4Input.IsNamePart(next) && next > '9')
        {
            ReadWord();
        }
        else if (input.LooksAt(quotes.Open))
        {
            ReadQuoted();
        }
        else if (call is { Depth: 0 } && next is ',' or ')')
        {
            Take();
            call.EndArgument();
            if (next == ')')
            {
                Expand(calls.Pop());
            }
        }
        else
        {
            call?.Depth += next switch { '(' => 1, ')' => -1, _ => 0 };
            Pass(1);
        }
    }

    private void ReadComment()
    {
        Pass(comments.Open.Length);
        while (!input.AtEnd && !input.LooksAt(comments.Close))
        {
            Pass(1);
        }

        Pass(input.AtEnd ? 0 : comments.Close.Length);
    }

    private void ReadQuoted()
    {
        var start = input.Origin.Span;
        Skip(quotes.Open.Length);
        var depth = 1;
        while (!input.AtEnd)
        {
            if (input.LooksAt(quotes.Close))
            {
                depth--;
                if (depth == 0)
                {
                    Skip(quotes.Close.Length);
                    return;
                }

                Pass(quotes.Close.Length);
            }
            else if (input.LooksAt(quotes.Open))
            {
                depth++;
                Pass(quotes.Open.Length);
            }
            else
            {
                Pass(1);
            }
        }

        Fail(start, $"this {quotes.Open} starts an m4 quotation that no {quotes.Close} closes");
    }

    private void ReadWord()
    {
        word.Clear();
        while (M4Input.IsNamePart(input.Peek()))
        {
            var origin = input.Origin;
            var part = input.TakeNamePart();
            word.Add((part, origin));
            lastTaken = origin.IsCopy ? origin.Span with { Length = part.Length } : origin.Span;
        }

        var name = word.Count == 1 ? word[0].Text : string.Concat(word.Select(part => part.Text));
        var hasArguments = input.Peek() == '(';
        if (DefinitionOf(name) is not { } definition || (!hasArguments && BuiltinOf(definition) is { NeedsArguments: true }))
        {
            word.ForEach(part => Emit(part.Text, part.Origin));
            return;
        }

        var call = new Call(name, definition, word[0].Origin.Span);
        if (!hasArguments)
        {
            Expand(call);
        }
        else if (calls.Count == DeepestCalls)
        {
            Fail(call.Span, $"macro calls nest more than {DeepestCalls} deep; does {name} use itself?", Rules.LimitExceeded);
        }
        else
        {
            Take();
            calls.Push(call);
        }
    }

    private void Expand(Call call)
    {
        if (lastTaken.Origin == call.Span.Origin && lastTaken.End > call.Span.End)
        {
            call.Span = call.Span with { Length = lastTaken.End - call.Span.Start };
        }

        Trace(call);
        var text = BuiltinOf(call.Definition) is { } builtin ? builtin.Run(this, call) : Substitute(call);
        if (Spend(text?.Length ?? 0, call) && text is { Length: > 0 })
        {
            input.Push(text, call.Span);
        }
    }

    /// <summary>Counts an expansion against the limits, and says whether the work may go on.</summary>
    private bool Spend(int length, Call call)
    {
        characters += length;
        if (++expansions > Limits.Expansions || characters > Limits.ExpandedCharacters)
        {
            var limit = $"{Limits.Expansions} calls or {Limits.ExpandedCharacters >> 20} million characters";
            var message = $"m4 went past {limit} while expanding {call.Name}; if a macro uses its own name, quote it";
            Fail(call.Span, message, Rules.LimitExceeded);
        }

        return !hasFailed;
    }

    /// <summary>A macro's definition with <c>$1</c>, <c>$#</c>, <c>$*</c> and <c>$@</c> replaced.</summary>
    private string Substitute(Call call)
    {
        var body = call.Definition;
        var text = new StringBuilder();
        for (var i = 0; i < body.Length && text.Length <= Limits.ExpandedCharacters; i++)
        {
            var next = body[i] == '$' && i + 1 < body.Length ? body[i + 1] : '\0';
            if (next is >= '0' and <= '9')
            {
                var number = 0;
                for (; i + 1 < body.Length && body[i + 1] is >= '0' and <= '9'; i++)
                {
                    number = Math.Min((number * 10) + body[i + 1] - '0', Limits.ExpandedCharacters);
                }

                text.Append(number == 0 ? call.Name : call[number]);
            }
            else if (next is '#' or '*' or '@')
            {
                text.Append(next switch
                {
                    '#' => Numerals.Decimal(call.Arguments.Count),
                    '*' => string.Join(",", call.Arguments),
                    _ => string.Join(",", call.Arguments.Select(Quote)),
                });
                i++;
            }
            else
            {
                text.Append(body[i]);
            }
        }

        return text.ToString();
    }

    private string? DefinitionOf(string name) =>
        macros.TryGetValue(name, out var definitions) && definitions.Count > 0 ? definitions.Peek() : null;

    private string Quote(string text) => quotes.Open + text + quotes.Close;

    private char Take()
    {
        lastTaken = input.Origin.Span;
        return input.Take();
    }

    private void Skip(int count)
    {
        for (; count > 0; count--)
        {
            Take();
        }
    }

    /// <summary>Moves characters from the input to the argument in hand, or else to the output.</summary>
    private void Pass(int count)
    {
        for (; count > 0; count--)
        {
            var origin = input.Origin;
            Emit(Take().ToString(), origin);
        }
    }

    private void Emit(string text, (SourceSpan Span, bool IsCopy) origin)
    {
        if (calls.Count > 0)
        {
            calls.Peek().Text.Append(text);
        }
        else
        {
            output.Write(text, origin.Span, origin.IsCopy);
        }
    }

    private string? Fail(SourceSpan span, string message, Rule? rule = null)
    {
        if (!hasFailed)
        {
            diagnostics.Report(rule ?? Rules.Syntax, span, message);
        }

        hasFailed = true;
        return null;
    }

    /// <summary>A use of a macro, whose arguments may still be being collected.</summary>
    private sealed class Call(string name, string definition, SourceSpan span)
    {
        public string Name { get; } = name;

        public string Definition { get; } = definition;

        /// <summary>The outermost call that the user wrote.</summary>
        public SourceSpan Span { get; set; } = span;

        public List<string> Arguments { get; } = [];

        public StringBuilder Text { get; } = new();

        /// <summary>The brackets that are open in the argument in hand.</summary>
        public int Depth { get; set; }

        public bool SkipsBlanks { get; set; } = true;

        /// <summary>An argument, counted from 1. One that was not given is empty.</summary>
        public string this[int number] => number <= Arguments.Count ? Arguments[number - 1] : string.Empty;

        public void EndArgument()
        {
            Arguments.Add(Text.ToString());
            Text.Clear();
            SkipsBlanks = true;
        }
    }
}
