using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace AsmDsl.Cli.Debugging;

/// <summary>Draws a stop on a terminal: registers, the end of the output, and code. It scrolls like any other text, so earlier stops stay in view.</summary>
internal static class Screen
{
    private const int OutputRows = 3, OutputBytes = 4096, FewestCodeRows = 5, MostCodeRows = 15, FewRegisters = 12;

    // The code's heading, the lines about the stop, and the prompt.
    private const int OtherRows = 5;

    public static string Draw(Debuggee program, ReadOnlySpan<byte> output, bool hasColor, int width, int height)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = hasColor ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = hasColor ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(text),
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (width, true);

        List<IRenderable> rows = [Heading($"step {Numerals.Decimal(program.Timeline.Steps)}"), .. RegisterRows(program.Registers, width)];
        if (!output.IsEmpty)
        {
            var lines = Host.Decode(output[Math.Max(0, output.Length - OutputBytes)..]).ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
            rows.Add(Heading("output"));
            rows.AddRange(lines.TakeLast(height < 30 ? 1 : OutputRows).Select(line => Row(DiagnosticPrinter.Printable(line.Replace('\t', ' ')), "default", width)));
        }

        if (!program.Timeline.Simulator.IsFinished)
        {
            var processor = program.Processor;
            var code = program.Code.Around(processor, processor.Pc, Math.Clamp(height - rows.Count - OtherRows, FewestCodeRows, MostCodeRows), program.Points);
            rows.Add(Heading(program.Timeline.Simulator.Location is { Line: > 0 } location ? Path.GetFileName(location.Path) : "disassembly"));
            rows.AddRange(code.Select(row => Row(row.ToString(), row.IsCurrent ? "bold green" : row.HasBreakpoint ? "red" : "default", width)));
        }

        console.Write(new Rows(rows));
        return text.ToString();
    }

    private static Rule Heading(string title) => new(Markup.Escape(DiagnosticPrinter.Printable(title))) { Justification = Justify.Left, Style = Style.Parse("blue") };

    private static Markup Row(string text, string style, int width) =>
        new($"[{style}]{Markup.Escape(text.Length > width ? text[..(width - 1)] + "…" : text.PadRight(1))}[/]");

    /// <summary>Floating-point registers are left out until they hold something. A star marks a change, since there may be no colour.</summary>
    private static IEnumerable<Markup> RegisterRows(IReadOnlyList<RegisterState> registers, int width)
    {
        var shown = registers.Where(state => state.Register.Role != RegisterRole.Float || state.HasChanged || !state.Identity.IsZero).ToList();
        var main = shown.FindAll(state => state.Register.Role is RegisterRole.General or RegisterRole.Zero);
        var (nameWidth, isBrief) = (main.Select(state => state.Register.Name.Length).DefaultIfEmpty().Max(), main.Count > FewRegisters);
        var cells = main.ConvertAll(state => (State: state, Text: $"{state.Register.Name.PadRight(nameWidth)} {(isBrief ? state.Brief : state.Full)}"));
        var cellWidth = cells.Select(cell => cell.Text.Length).DefaultIfEmpty().Max();

        // Banks of eight read best in rows of eight or four.
        var columns = Math.Max(1, width / (cellWidth + 2)) switch { >= 8 => 8, >= 4 => 4, var few => few };
        var table = cells.Chunk(columns).Select(row => string.Concat(row.Select(cell => Cell(cell.State, cell.Text.PadRight(cellWidth))))).ToList();
        var (line, used) = (string.Empty, 0);
        foreach (var state in shown.Except(main))
        {
            var text = $"{state.Register} {state.Brief}";
            if (used + text.Length + 2 > width && used > 0)
            {
                table.Add(line);
                (line, used) = (string.Empty, 0);
            }

            (line, used) = (line + Cell(state, text), used + text.Length + 2);
        }

        return table.Append(line).Where(row => row.Length > 0).Select(row => new Markup(row));
    }

    private static string Cell(RegisterState state, string text) => state.HasChanged ? $"[bold yellow]*{Markup.Escape(text)}[/] " : $" {Markup.Escape(text)} ";
}
