using AsmDsl.Debugging;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace AsmDsl.Cli.Debugging;

/// <summary>
/// Draws a stop on a terminal: the registers, the end of the output, and code. It scrolls like any text, so earlier stops stay in view.
/// </summary>
internal static class Screen
{
    private const int MaxOutputRows = 3;
    private const int MaxOutputBytes = 4096;
    private const int MinCodeRows = 5;
    private const int MaxCodeRows = 15;

    /// <summary>A window with fewer rows shows only the last line of the output.</summary>
    private const int TallWindowRows = 30;

    /// <summary>A machine with more general registers shows them in hex alone.</summary>
    private const int MaxRegistersInFull = 12;

    /// <summary>The code's heading, the lines about the stop, and the prompt.</summary>
    private const int OtherRows = 5;

    /// <summary>The mark before a register and the blank after it.</summary>
    private const int CellMargin = 2;

    public static string Draw(Debugger debugger, ReadOnlySpan<byte> output, bool hasColor, int width, int height)
    {
        List<IRenderable> rows = [Heading($"step {Numerals.Decimal(debugger.Steps)}"), .. RegisterRows(debugger.Registers, width)];
        if (!output.IsEmpty)
        {
            rows.Add(Heading("output"));
            var lines = LastLines(output, height < TallWindowRows ? 1 : MaxOutputRows);
            rows.AddRange(lines.Select(line => Row(line, "default", width)));
        }

        if (!debugger.HasExited)
        {
            var count = Math.Clamp(height - rows.Count - OtherRows, MinCodeRows, MaxCodeRows);
            var code = CodeView.Around(debugger, debugger.Processor.Pc, count);
            rows.Add(Heading(debugger.Location is { Line: > 0 } location ? Path.GetFileName(location.Path) : "disassembly"));
            rows.AddRange(code.Select(row => Row(row.ToString(), StyleOf(row), width)));
        }

        return Render(rows, hasColor, width);
    }

    private static string Render(List<IRenderable> rows, bool hasColor, int width)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = hasColor ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = hasColor ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(text),
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width;
        console.Profile.Capabilities.Unicode = true;
        console.Write(new Rows(rows));
        return text.ToString();
    }

    private static IEnumerable<string> LastLines(ReadOnlySpan<byte> output, int count)
    {
        var tail = Host.Decode(output[Math.Max(0, output.Length - MaxOutputBytes)..]);
        var lines = tail.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
        return lines.TakeLast(count).Select(line => DiagnosticPrinter.Printable(line.Replace('\t', ' ')));
    }

    private static string StyleOf(CodeRow row) => row switch
    {
        { IsCurrent: true } => "bold green",
        { HasBreakpoint: true } => "red",
        _ => "default",
    };

    private static Rule Heading(string title) =>
        new(Markup.Escape(DiagnosticPrinter.Printable(title))) { Justification = Justify.Left, Style = Style.Parse("blue") };

    private static Markup Row(string text, string style, int width)
    {
        var fitted = text.Length > width ? text[..(width - 1)] + "…" : text.PadRight(1);
        return new Markup($"[{style}]{Markup.Escape(fitted)}[/]");
    }

    private static IEnumerable<Markup> RegisterRows(IReadOnlyList<RegisterState> registers, int width)
    {
        var shown = registers.Where(state => !IsUnusedFloat(state)).ToList();
        var general = shown.FindAll(state => state.Register.Role is RegisterRole.General or RegisterRole.Zero);
        return InColumns(general, width).Concat(InLines(shown.Except(general), width)).Select(row => new Markup(row));
    }

    private static bool IsUnusedFloat(RegisterState state) =>
        state is { Register.Role: RegisterRole.Float, HasChanged: false, Value.IsZero: true };

    private static IEnumerable<string> InColumns(List<RegisterState> registers, int width)
    {
        var nameWidth = registers.Select(state => state.Register.Name.Length).DefaultIfEmpty().Max();
        var isBrief = registers.Count > MaxRegistersInFull;
        var cellWidth = registers.Select(state => TextOf(state).Length).DefaultIfEmpty().Max();

        // Banks of eight read best in rows of eight or four.
        var columns = (width / (cellWidth + CellMargin)) switch
        {
            >= 8 => 8,
            >= 4 => 4,
            var few => Math.Max(1, few),
        };
        return registers.Select(state => Cell(state, TextOf(state).PadRight(cellWidth))).Chunk(columns).Select(row => string.Concat(row));

        string TextOf(RegisterState state) => $"{state.Register.Name.PadRight(nameWidth)} {(isBrief ? state.Brief : state.Full)}";
    }

    /// <summary>Registers of all sizes, as many to a line as fit.</summary>
    private static IEnumerable<string> InLines(IEnumerable<RegisterState> registers, int width)
    {
        var line = string.Empty;
        var usedColumns = 0;
        foreach (var state in registers)
        {
            var text = $"{state.Register} {state.Brief}";
            if (usedColumns > 0 && usedColumns + text.Length + CellMargin > width)
            {
                yield return line;
                line = string.Empty;
                usedColumns = 0;
            }

            line += Cell(state, text);
            usedColumns += text.Length + CellMargin;
        }

        if (usedColumns > 0)
        {
            yield return line;
        }
    }

    /// <summary>A star marks a change, since there may be no colour.</summary>
    private static string Cell(RegisterState state, string text) =>
        state.HasChanged ? $"[bold yellow]*{Markup.Escape(text)}[/] " : $" {Markup.Escape(text)} ";
}
