using System.Globalization;
using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.M4;

// The builtin macros. Each gives the text that replaces its call, or null for none.
internal sealed partial class M4Processor
{
    private static readonly Dictionary<string, Builtin> Builtins = new()
    {
        ["define"] = new((m4, call) => m4.Define(call, replaces: true)),
        ["pushdef"] = new((m4, call) => m4.Define(call, replaces: false)),
        ["undefine"] = Does((m4, call) => call.Arguments.ForEach(name => m4.macros.Remove(name))),
        ["popdef"] = Does((m4, call) => call.Arguments.ForEach(m4.Pop)),
        ["defn"] = new((m4, call) => string.Concat(call.Arguments.Select(name => m4.Quote(m4.DefinitionOf(name) ?? string.Empty)))),
        ["ifdef"] = new((m4, call) => call[m4.DefinitionOf(call[1]) is null ? 3 : 2]),
        ["ifelse"] = new((_, call) => Choose(call)),
        ["shift"] = new((m4, call) => string.Join(",", call.Arguments.Skip(1).Select(m4.Quote))),
        ["indir"] = new((m4, call) => m4.CallByName(call)),
        ["builtin"] = new((m4, call) => m4.CallByName(call)),
        ["eval"] = new((m4, call) => m4.Evaluate(call)),
        ["incr"] = new((m4, call) => Numerals.Decimal(m4.Number(call, 1) + 1)),
        ["decr"] = new((m4, call) => Numerals.Decimal(m4.Number(call, 1) - 1)),
        ["len"] = new((_, call) => Numerals.Decimal(Encoding.UTF8.GetByteCount(call[1]))),
        ["index"] = new((_, call) => Numerals.Decimal(call[1].IndexOf(call[2], StringComparison.Ordinal))),
        ["substr"] = new((m4, call) => m4.Substring(call)),
        ["translit"] = new((_, call) => Transliterate(call[1], Ranges(call[2]), Ranges(call[3]))),
        ["include"] = new((m4, call) => m4.Include(call, mustExist: true)),
        ["sinclude"] = new((m4, call) => m4.Include(call, mustExist: false)),
        ["errprint"] = Does((m4, call) => m4.Print(call, string.Join(" ", call.Arguments))),
        ["m4wrap"] = Does((m4, call) => m4.wrapped.Add((string.Join(" ", call.Arguments), call.Span))),
        ["syscmd"] = new(Refuse),
        ["esyscmd"] = new(Refuse),
        ["maketemp"] = new(Refuse),
        ["mkstemp"] = new(Refuse),
        ["sysval"] = new((_, _) => "0", NeedsArguments: false),
        ["divnum"] = new((m4, _) => Numerals.Decimal(m4.output.Current), NeedsArguments: false),
        ["divert"] = Bare((m4, call) => m4.output.Current = m4.Number(call, 1)),
        ["undivert"] = Bare((m4, call) => m4.Undivert(call)),
        ["dnl"] = Bare((m4, _) => m4.SkipLine()),
        ["changequote"] = Bare((m4, call) => m4.quotes = QuotesOf(call)),
        ["changecom"] = Bare((m4, call) => m4.comments = (call[1], call[2].Length > 0 ? call[2] : "\n")),
        ["dumpdef"] = Bare((m4, call) => m4.DumpDefinitions(call)),
        ["traceon"] = Bare((m4, call) => m4.traced.UnionWith(m4.NamesIn(call))),
        ["traceoff"] = Bare((m4, call) => m4.traced.ExceptWith(m4.NamesIn(call))),
        ["m4exit"] = Bare((m4, call) => m4.Exit(call)),
    };

    private readonly List<(string Text, SourceSpan Cause)> wrapped = [];
    private readonly HashSet<string> traced = [];

    /// <summary>A builtin that gives no text.</summary>
    private static Builtin Does(Action<M4Processor, Call> action) => new((m4, call) =>
    {
        action(m4, call);
        return null;
    });

    /// <summary>The same, for one that may be called without brackets.</summary>
    private static Builtin Bare(Action<M4Processor, Call> action) => Does(action) with { NeedsArguments = false };

    private static Builtin? BuiltinOf(string definition) =>
        definition is [BuiltinMark, ..] && Builtins.TryGetValue(definition.Substring(1), out var builtin) ? builtin : null;

    private static string? Refuse(M4Processor m4, Call call) =>
        m4.Fail(call.Span, $"m4's {call.Name} is not offered: assembling runs no commands and makes no files");

    private static (string Open, string Close) QuotesOf(Call call) => call.Arguments switch
    {
        [] => ("`", "'"),
        ["", ..] => (string.Empty, call[2]),
        _ => (call[1], call[2].Length > 0 ? call[2] : "'"),
    };

    /// <summary><c>ifelse</c>: groups of two texts to compare and a result, and then a default.</summary>
    private static string? Choose(Call call)
    {
        for (var i = 1; i + 2 <= call.Arguments.Count; i += 3)
        {
            if (call[i] == call[i + 1])
            {
                return call[i + 2];
            }

            var isLastGroup = i + 5 > call.Arguments.Count;
            if (isLastGroup)
            {
                return call[i + 3];
            }
        }

        return null;
    }

    /// <summary>A character that is listed twice goes by its first place. One with no counterpart is dropped.</summary>
    private static string Transliterate(string text, List<char> from, List<char> to)
    {
        var places = new Dictionary<char, int>();
        for (var i = from.Count - 1; i >= 0; i--)
        {
            places[from[i]] = i;
        }

        var result = new StringBuilder();
        foreach (var c in text)
        {
            if (!places.TryGetValue(c, out var place))
            {
                result.Append(c);
            }
            else if (place < to.Count)
            {
                result.Append(to[place]);
            }
        }

        return result.ToString();
    }

    /// <summary>Spells out ranges such as <c>a-z</c>, which may run backwards.</summary>
    private static List<char> Ranges(string text)
    {
        var all = new List<char>();
        for (var i = 0; i < text.Length && all.Count <= char.MaxValue; i++)
        {
            var isRange = text[i] == '-' && i > 0 && i < text.Length - 1;
            if (!isRange)
            {
                all.Add(text[i]);
                continue;
            }

            // The first of the range has been added already.
            int c = text[i - 1];
            var last = text[++i];
            while (c != last)
            {
                c += Math.Sign(last - c);
                all.Add((char)c);
            }
        }

        return all;
    }

    private string? Define(Call call, bool replaces)
    {
        if (replaces)
        {
            Pop(call[1]);
        }

        if (!macros.TryGetValue(call[1], out var definitions))
        {
            definitions = macros[call[1]] = new Stack<string>();
        }

        definitions.Push(call[2]);
        return null;
    }

    /// <summary><c>indir</c> calls the macro that its first argument names, and <c>builtin</c> the builtin of that name.</summary>
    private string? CallByName(Call call)
    {
        // They may name each other any number of times, so this is a loop.
        var definition = call.Definition;
        var used = 0;
        while (definition is [BuiltinMark, ..] && definition.Substring(1) is "indir" or "builtin")
        {
            var wantsBuiltin = definition[1] == 'b';
            var name = call[++used];
            definition = wantsBuiltin ? BuiltinMark + name : DefinitionOf(name);
            if (definition is null || (wantsBuiltin && BuiltinOf(definition) is null))
            {
                return Fail(call.Span, $"m4 has no {(wantsBuiltin ? "builtin" : "macro")} '{name}'");
            }
        }

        var inner = new Call(call[used], definition, call.Span);
        inner.Arguments.AddRange(call.Arguments.Skip(used));
        return BuiltinOf(definition) is { } builtin ? builtin.Run(this, inner) : Substitute(inner);
    }

    private void Pop(string name)
    {
        if (DefinitionOf(name) is not null)
        {
            macros[name].Pop();
        }
    }

    private IEnumerable<string> NamesIn(Call call) =>
        call.Arguments.Count > 0 ? call.Arguments : macros.Keys.OrderBy(name => name, StringComparer.Ordinal);

    private void DumpDefinitions(Call call)
    {
        var definitions = NamesIn(call).Select(name => $"{name}: {DefinitionOf(name)?.TrimStart(BuiltinMark)}");
        Print(call, string.Join("; ", definitions));
    }

    private int Number(Call call, int argument)
    {
        if (!int.TryParse(call[argument], NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) && call[argument].Length > 0)
        {
            Fail(call.Span, $"m4's {call.Name} needs a whole number, not '{call[argument]}'");
        }

        return number;
    }

    private string? Evaluate(Call call)
    {
        var radix = call[2].Length > 0 ? Number(call, 2) : 10;
        var width = Number(call, 3);
        if (radix is < 2 or > 36 || width is < 0 or > Limits.NumberDigits)
        {
            return Fail(call.Span, $"m4's eval takes a radix from 2 to 36 and a width from 0 to {Limits.NumberDigits}");
        }

        if (M4Arithmetic.Evaluate(call[1], out var problem) is not { } value)
        {
            return Fail(call.Span, $"m4 cannot work out eval({call[1].Trim()}): {problem}", Rules.BadExpression);
        }

        var digits = new StringBuilder();
        for (var rest = Math.Abs((long)value); rest > 0 || digits.Length < Math.Max(width, 1); rest /= radix)
        {
            digits.Insert(0, "0123456789abcdefghijklmnopqrstuvwxyz"[(int)(rest % radix)]);
        }

        return (value < 0 ? "-" : string.Empty) + digits;
    }

    private string? Substring(Call call)
    {
        var text = call[1];
        var start = Number(call, 2);
        var length = call.Arguments.Count > 2 ? Number(call, 3) : int.MaxValue;
        var isEmpty = start < 0 || start >= text.Length || length <= 0;
        return isEmpty ? null : text.Substring(start, Math.Min(length, text.Length - start));
    }

    private string? Include(Call call, bool mustExist)
    {
        if (resolve(call[1], call.Span.Location.Path) is not { } file)
        {
            var message = $"cannot find '{call[1]}' to include; put it beside this file, and in a C# project list it under AdditionalFiles";
            return mustExist ? Fail(call.Span, message, Rules.MissingInclude) : null;
        }

        if (input.FileDepth >= Limits.ExpansionDepth)
        {
            return Fail(call.Span, $"includes nest more than {Limits.ExpansionDepth} deep; does one include itself?", Rules.LimitExceeded);
        }

        if (Spend(file.Text.Length, call))
        {
            input.Push(file);
        }

        return null;
    }

    private void Undivert(Call call)
    {
        if (call.Arguments.Count == 0)
        {
            output.UndivertAll();
        }

        for (var i = 1; i <= call.Arguments.Count; i++)
        {
            output.Undivert(Number(call, i));
        }
    }

    private void SkipLine()
    {
        var hasLineEnded = false;
        while (!input.AtEnd && !hasLineEnded)
        {
            var c = Take();
            hasLineEnded = c == '\n' || (c == '\r' && input.Peek() != '\n');
        }
    }

    private void Print(Call call, string text) => diagnostics.Report(Rules.MisleadingSource, call.Span, "m4: " + text.Trim());

    private void Trace(Call call)
    {
        if (traced.Contains(call.Name))
        {
            Print(call, $"{call.Name}({string.Join(", ", call.Arguments)})");
        }
    }

    private void Exit(Call call)
    {
        if (Number(call, 1) is not 0 and var status)
        {
            Fail(call.Span, call[2].Length > 0 ? call[2] : FormattableString.Invariant($"m4exit stopped the file with status {status}"));
        }

        input.Clear();
        calls.Clear();
        wrapped.Clear();
        output.Current = -1;
        output.UndivertAll();
    }

    private bool PushWrapped()
    {
        wrapped.ForEach(later => input.Push(later.Text, later.Cause));
        wrapped.Clear();
        return !input.AtEnd;
    }

    /// <summary>A macro that is written in C#. One that <paramref name="NeedsArguments"/> is a plain word without them.</summary>
    private sealed record Builtin(Func<M4Processor, Call, string?> Run, bool NeedsArguments = true);
}
