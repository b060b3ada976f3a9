using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>Follows the BEGIN and END lines of a program and its includes.</summary>
internal sealed class Hram0Sections
{
    private const string Kinds = "INCLUDES, CONSTANTS, DATA, MACRO or CODE";

    // Each file that is being read has a scanner of its own, and may have one section open.
    private readonly Dictionary<Scanner, (string Kind, SourceSpan Begin)> open = [];

    /// <summary>Takes the next word in upper case, or nothing.</summary>
    public static string ReadWord(Scanner scanner) => scanner.ReadName()?.ToUpperInvariant() ?? string.Empty;

    /// <summary>Gives up on the rest of the program, after a mistake that would make every later line look wrong.</summary>
    public static void StopReading(Layout layout)
    {
        layout.HasEnded = true;
        layout.Module.IsIncomplete = true;
        layout.Module.IsCutShort = true;
    }

    public void Begin(SourceParser parser, SourceSpan word)
    {
        var scanner = parser.Scanner;
        if (open.TryGetValue(scanner, out var unclosed))
        {
            ReportUnclosed(parser.Layout, unclosed);
            open.Remove(scanner);
        }

        var kind = ReadWord(scanner);
        switch (kind)
        {
            case "MACRO":
                Hram0Macro.Define(parser, word);
                break;
            case "INCLUDES" or "CONSTANTS" or "DATA" or "CODE":
                open[scanner] = (kind, word);
                break;
            default:
                parser.Diagnostics.Report(Rules.Syntax, word, $"BEGIN must be followed by {Kinds}");
                StopReading(parser.Layout);
                scanner.ReadRest();
                break;
        }
    }

    public void End(SourceParser parser, SourceSpan word)
    {
        var scanner = parser.Scanner;
        var kind = ReadWord(scanner);
        if (!open.TryGetValue(scanner, out var section))
        {
            parser.Diagnostics.Report(Rules.Syntax, word, "this END has no BEGIN before it");
        }
        else if (kind != section.Kind)
        {
            parser.Diagnostics.Report(Rules.Syntax, word, $"the open section is {section.Kind}; write END {section.Kind}");
        }

        open.Remove(scanner);
        if (section.Kind == "CODE")
        {
            // Whatever follows the code is not read.
            scanner.Position = scanner.Text.Length;
        }
    }

    /// <summary>Reads a line of a DATA or CONSTANTS section, if this is one.</summary>
    public bool ReadDeclaration(SourceParser parser)
    {
        var scanner = parser.Scanner;
        if (!open.TryGetValue(scanner, out var section) || section.Kind is not ("DATA" or "CONSTANTS"))
        {
            return false;
        }

        var name = new SourceSpan(scanner.Source, scanner.Position, scanner.NameLength());
        if (name.Text.ToUpperInvariant() is "BEGIN" or "END")
        {
            return false;
        }

        var forms = parser.Layout.Machine.Instructions.Find(section.Kind == "DATA" ? Hram0Variables.Data : Hram0Variables.Constant)!;
        if (FormMatcher.Match(scanner, forms, name, label: null) is { } statement)
        {
            parser.Layout.Add(statement);
            return true;
        }

        // The name is defined all the same, so that its uses are not errors too.
        parser.Fail(null);
        if (name.Length > 0)
        {
            parser.Layout.Symbols.Define(name.Text, Expr.Unknown, name);
        }

        return true;
    }

    public void ReportUnclosed(Layout layout)
    {
        if (layout.Module.IsCutShort)
        {
            return;
        }

        foreach (var section in open.Values)
        {
            ReportUnclosed(layout, section);
        }
    }

    private static void ReportUnclosed(Layout layout, (string Kind, SourceSpan Begin) section) =>
        layout.Diagnostics.Report(Rules.Syntax, section.Begin, $"BEGIN {section.Kind} has no END {section.Kind} to close it");
}
