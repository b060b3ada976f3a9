using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>
/// Reads the lines of a hex file, such as <c>3010  002  loop  load n</c>. Only the first four characters decide the word.
/// The rest is commentary, which may give a location, a label and a mnemonic. It lends names and nothing more.
/// </summary>
internal sealed class IbcmHexLines
{
    private static readonly ValueOperand Word = ValueOperand.Unsigned("word", 16, "word");
    private static readonly Form Instruction = Emitting(ContentKind.Instruction);
    private static readonly Form Data = Emitting(ContentKind.Data);

    // How far the location column was from the true address, on the last line that had one.
    private long drift;

    public void Read(SourceParser parser, IbcmSource source)
    {
        var scanner = parser.Scanner;
        var layout = parser.Layout;
        var line = new SourceSpan(source, scanner.Position, source.EndOfLine(scanner.Position) - scanner.Position);
        var text = line.Text;
        var comment = text.IndexOf("//", StringComparison.Ordinal);
        scanner.Position = comment < 0 ? line.End : line.Start + comment;

        var span = line with { Length = Math.Min(4, line.Length) };
        if (IbcmSource.WordOf(text) is not { } word)
        {
            layout.Diagnostics.Report(
                Rules.Syntax,
                span,
                $"a line of a hex file starts with four hex digits, but this one starts with '{span.Text}'; a comment line starts with //");
            layout.AddUnknown(span);
            return;
        }

        var columns = IbcmSource.Columns(text);
        var location = source.HasLocations ? IbcmSource.LocationOf(columns) : null;
        if (location is { } claimed && !layout.Module.IsIncomplete)
        {
            CheckLocation(layout, claimed, SpanOf(line, columns, 1));
        }

        var next = location is null ? 1 : 2;
        var hasLabel = next + 1 < columns.Length && IsMnemonicOf(layout.Machine, columns[next + 1], word);
        if (hasLabel)
        {
            DefineLabel(layout, SpanOf(line, columns, next));
            next++;
        }

        var isData = next < columns.Length && columns[next].Equals("dw", StringComparison.OrdinalIgnoreCase);
        layout.Add(new Statement(isData ? Data : Instruction, [new Argument(new NumberExpr(word), span)], span));
    }

    private static Form Emitting(ContentKind kind) => new(FormKind.Directive, "dw", $"{Word}", null, "Emits one word.")
    {
        Expand = (layout, s) => layout.Fill(1, (ulong)s[Word].Number!.Value, 1, kind),
    };

    private static SourceSpan SpanOf(SourceSpan line, string[] columns, int index)
    {
        var text = line.Text;
        var end = 0;
        for (var i = 0; i <= index; i++)
        {
            end = text.IndexOf(columns[i], end, StringComparison.Ordinal) + columns[i].Length;
        }

        return new SourceSpan(line.Origin, line.Start + end - columns[index].Length, columns[index].Length);
    }

    /// <summary>
    /// Whether a column is the mnemonic of a word, rather than an operand that is spelled like one, as in <c>add store</c>.
    /// </summary>
    private static bool IsMnemonicOf(Machine machine, string column, int word)
    {
        if (machine.Instructions.Find(column) is not [var form, ..])
        {
            return false;
        }

        // dw has no pattern, and stands for any word.
        return form.Pattern is null || ((ulong)word & form.FirstUnitMask) == form.FirstUnitValue;
    }

    /// <summary>Commentary is never an error, so a name that is malformed or already taken is passed over.</summary>
    private static void DefineLabel(Layout layout, SourceSpan column)
    {
        var name = column.Text.TrimEnd(':');
        var dialect = layout.Machine.Dialect;
        var isName = name.Length > 0 && dialect.IsNameStart(name[0]) && name.All(dialect.IsNamePart);
        if (isName && layout.Symbols.Find(name) is null)
        {
            layout.DefineLabel(name, column);
        }
    }

    /// <summary>Warns where the column goes astray, and not again for each line that follows from that.</summary>
    private void CheckLocation(Layout layout, int claimed, SourceSpan span)
    {
        var address = layout.Section.Position;
        var earlierDrift = drift;
        drift = claimed - address;
        if (drift != 0 && drift != earlierDrift)
        {
            layout.Diagnostics.Report(
                Rules.MisleadingSource,
                span,
                $"the location column says {span.Text}, but this word is loaded at {Numerals.Hex((ulong)address, 3)}; "
                + "renumber from here, and check the addresses that were taken from the column");
        }
    }
}
