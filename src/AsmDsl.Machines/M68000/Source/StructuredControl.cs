using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>EASy68K's IF, WHILE, REPEAT, FOR and DBLOOP, which stand for comparisons and branches. One instance serves a file.</summary>
internal sealed class StructuredControl
{
    private readonly Stack<Block> open = new();

    // Numeric labels stay out of the symbol table and end no local label's scope. These are beyond any that a person writes.
    private int lastLabel = 100_000_000;

    public static void Register(Action<string, TextDirective> add)
    {
        const string Sizes = "BWL";
        Add("IF", Sizes, (control, s) => control.If(s));
        Add("ELSE", "SL", (control, s) => control.Else(s));
        Add("ENDI", "", (control, s) => s.Emit(control.Close(s, "ENDI", "IF")?.Ending ?? []));
        Add("WHILE", Sizes, (control, s) => control.While(s));
        Add("ENDW", "", (control, s) => s.Emit(control.Close(s, "ENDW", "WHILE")?.Ending ?? []));
        Add("FOR", Sizes, (control, s) => control.For(s));
        Add("ENDF", "", (control, s) => s.Emit(control.Close(s, "ENDF", "FOR")?.Ending ?? []));
        Add("REPEAT", "", (control, s) => control.open.Push(new Block(s.Keyword, "UNTIL", [control.LabelHere(s)])));
        Add("UNTIL", Sizes, (control, s) => control.Until(s));
        Add("DBLOOP", "", (control, s) => control.CountedLoop(s));
        Add("UNLESS", Sizes, (control, s) => control.Unless(s));

        void Add(string keyword, string sizes, Action<StructuredControl, StructuredStatement> read)
        {
            add(keyword, Run);
            foreach (var size in sizes)
            {
                add(keyword + "." + size, Run);
            }

            void Run(SourceParser parser, SourceSpan word)
            {
                var statement = new StructuredStatement(parser, word);
                read(parser.Layout.State<StructuredControl>(), statement);
                statement.Finish();
            }
        }
    }

    public void Finish(Layout layout)
    {
        if (open.Count > 0 && !layout.Module.IsCutShort)
        {
            var block = open.Peek();
            layout.Diagnostics.Report(Rules.Syntax, block.Opener, $"{block.Opener.Text} has no {block.Closer} to close it");
            layout.Module.IsIncomplete = true;
            layout.Module.IsCutShort = true;
        }
    }

    private static string Branch(int code, string size, string target) => code switch
    {
        0 => $" BRA{size} {target}\n",
        1 => string.Empty,
        _ => $" B{M68000Control.Conditions[code].Name}{size} {target}\n",
    };

    /// <summary>Reads <c>counter = start</c>, loads the counter unless it is its own start, and returns it.</summary>
    private static SourceSpan StartCounter(StructuredStatement s, string size)
    {
        var counter = s.ReadOperand();
        s.Require("=");
        var start = s.ReadOperand();
        if (!start.Text.Equals(counter.Text, StringComparison.OrdinalIgnoreCase))
        {
            s.Emit($" MOVE{size} ", start, ",", counter, "\n");
        }

        return counter;
    }

    private string NewLabel() => Numerals.Decimal(++lastLabel);

    /// <summary>Puts a label here, and returns how later statements refer to it.</summary>
    private string LabelHere(StructuredStatement s)
    {
        var label = NewLabel();
        s.Emit($"{label}:\n");
        return label + "b";
    }

    private Block? Close(StructuredStatement s, string closer, string opener)
    {
        if (open.Count == 0)
        {
            s.Fail(s.Keyword, $"this {s.Keyword.Text} has no {opener} before it");
            return null;
        }

        var block = open.Pop();
        if (block.Closer == closer)
        {
            return block;
        }

        s.Fail(s.Keyword, $"expected {block.Closer} to close the {block.Opener.Text} at {block.Opener.Location}");
        return null;
    }

    /// <summary>Reads one or two conditions and the keyword after them, and branches to a target unless they hold.</summary>
    private void BranchUnless(StructuredStatement s, string target, string? keyword)
    {
        var first = s.ReadCondition();
        var isEither = s.Try("OR");
        var last = isEither || s.Try("AND") ? s.ReadCondition() : default;
        if (keyword is not null)
        {
            s.RequireLast(keyword);
        }

        var size = keyword is not null || s.Try("DO") ? s.Suffix : string.Empty;
        var skip = NewLabel();
        s.Emit([.. first.Comparison, isEither ? Branch(first.Code, ".S", skip + "f") : Branch(first.Code ^ 1, size, target)]);
        if (last.Comparison is not null)
        {
            s.Emit([.. last.Comparison, Branch(last.Code ^ 1, size, target), $"{skip}:\n"]);
        }
    }

    private void If(StructuredStatement s)
    {
        var end = NewLabel();
        BranchUnless(s, end + "f", "THEN");
        open.Push(new Block(s.Keyword, "ENDI", [$"{end}:\n"]));
    }

    private void Else(StructuredStatement s)
    {
        var block = Close(s, "ENDI", "IF");
        var end = NewLabel();
        if (block is not null)
        {
            s.Emit([Branch(0, s.Suffix, end + "f"), .. block.Ending]);
            open.Push(block with { Ending = [$"{end}:\n"] });
        }
    }

    private void While(StructuredStatement s)
    {
        var top = LabelHere(s);
        var end = NewLabel();
        BranchUnless(s, end + "f", "DO");
        open.Push(new Block(s.Keyword, "ENDW", [Branch(0, string.Empty, top), $"{end}:\n"]));
    }

    private void Until(StructuredStatement s)
    {
        var top = (string?)Close(s, "UNTIL", "REPEAT")?.Ending[0];
        BranchUnless(s, top ?? string.Empty, keyword: null);
    }

    private void For(StructuredStatement s)
    {
        var size = s.Suffix;
        var test = NewLabel();
        var counter = StartCounter(s, size);
        var isDown = s.Try("DOWNTO");
        if (!isDown)
        {
            s.Require("TO");
        }

        var limit = s.ReadOperand();
        object step = s.Try("BY") ? s.ReadOperand() : "#1";
        s.RequireLast("DO");
        s.Emit(Branch(0, s.Suffix, test + "f"));
        open.Push(new Block(s.Keyword, "ENDF",
        [
            $" {(isDown ? "SUB" : "ADD")}{size} ", step, ",", counter,
            $"\n{test}: CMP{size} ", limit, ",", counter,
            $"\n {(isDown ? "BGE" : "BLE")}{s.Suffix} {LabelHere(s)}\n",
        ]));
    }

    private void CountedLoop(StructuredStatement s)
    {
        var counter = StartCounter(s, ".W");
        open.Push(new Block(s.Keyword, "UNLESS", [counter, $",{LabelHere(s)}\n"]));
    }

    // As EASy68K assembles it, the loop goes on for as long as the condition holds.
    private void Unless(StructuredStatement s)
    {
        var block = Close(s, "UNLESS", "DBLOOP");
        var (comparison, code) = s.IsAtEnd || s.Try("<F>") ? ([], 0) : s.ReadCondition();
        s.Emit([.. comparison, $" DB{M68000Control.Conditions[code ^ 1].Name} ", .. block?.Ending ?? []]);
    }

    /// <summary>An open structure, with the text that its closing statement will need.</summary>
    private sealed record Block(SourceSpan Opener, string Closer, object[] Ending);
}
