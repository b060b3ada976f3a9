using System.Text;
using AsmDsl.Debugging;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>Lays out a program's source or disassembly in rows, with its breakpoints and its next instruction marked.</summary>
internal static class CodeView
{
    private const int TabWidth = 8;

    /// <summary>The source around an address, or failing that the instructions from it on.</summary>
    public static List<CodeRow> Around(Debugger debugger, ulong address, int count) => debugger.Code.LocationOf(address) is { } location
        ? SourceRows(debugger, location, count)
        : Disassembly(debugger, address, count);

    /// <summary>The instructions from an address on. If it is in a segment of code, they end with that code.</summary>
    public static List<CodeRow> Disassembly(Debugger debugger, ulong address, int count)
    {
        var processor = debugger.Processor;
        var space = processor.Machine.CodeSpace;
        var startsInCode = debugger.Code.IsInCodeSegment(address);
        var rows = new List<CodeRow>();
        while (rows.Count < count)
        {
            if (startsInCode && !debugger.Code.IsInCodeSegment(address))
            {
                break;
            }

            var (instruction, next) = debugger.Code.Disassemble(processor, address);
            var label = processor.Image.LabelBefore(space, address);
            var name = label is not null && (ulong)label.Value == address ? label.Name + ":" : string.Empty;
            var hasBreakpoint = debugger.StopPoints.BreakpointAddresses.Contains(address);
            rows.Add(new CodeRow(MemoryFaults.Format(space, address), $"{name,-11} {instruction}", address == processor.Pc, hasBreakpoint));
            address = next;
        }

        return rows;
    }

    private static List<CodeRow> SourceRows(Debugger debugger, SourceLocation middle, int count)
    {
        var source = debugger.Code.TextOf(middle.Path)!;
        var endsWithNewline = source.LineCount > 1 && source.Line(source.LineCount).Length == 0;
        var lineCount = endsWithNewline ? source.LineCount - 1 : source.LineCount;
        var first = Math.Max(1, Math.Min(middle.Line - (count / 2), lineCount - count + 1));
        var last = Math.Min(first + count - 1, lineCount);

        var currentLine = LineOf(debugger.Processor.Pc);
        var breakpointLines = debugger.StopPoints.BreakpointAddresses.Select(LineOf).ToHashSet();
        var rows = new List<CodeRow>();
        for (var number = first; number <= last; number++)
        {
            var line = source.Line(number);
            var text = ExpandTabs(DiagnosticPrinter.Printable(source.Text.Substring(line.Start, line.Length)));
            rows.Add(new CodeRow(Numerals.Decimal(number).PadLeft(4), text, number == currentLine, breakpointLines.Contains(number)));
        }

        return rows;

        int? LineOf(ulong address) => debugger.Code.LocationOf(address) is { } found && found.Path == middle.Path ? found.Line : null;
    }

    private static string ExpandTabs(string line)
    {
        var text = new StringBuilder();
        foreach (var character in line)
        {
            if (character == '\t')
            {
                text.Append(' ', TabWidth - (text.Length % TabWidth));
            }
            else
            {
                text.Append(character);
            }
        }

        return text.ToString();
    }
}
