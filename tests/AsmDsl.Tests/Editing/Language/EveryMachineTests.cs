using System.Globalization;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.AllMachines;
using AsmDsl.Text;

namespace AsmDsl.Tests.Editing.Language;

/// <summary>Each feature on a real program of each machine id, checked against what the assembler makes of that program.</summary>
public class EveryMachineTests
{
    private const string File = "program.asm";

    private static readonly string[] Features =
    [
        "hover", "completion", "signatureHelp", "definition", "references", "documentHighlight", "codeAction", "documentSymbol",
        "semanticTokens/full", "codeLens",
    ];

    public static TheoryData<string> Ids => [.. MachineCatalogue.Ids];

    [Theory]
    [MemberData(nameof(Ids))]
    public void EachInstructionHasItsHoverColourAndSignature(string id)
    {
        using var editor = Open(id, out var text, out var image);
        var source = new SourceText(File, text);
        var coloured = Coloured(editor);
        var statements =
            image.SourceMap.Entries.Where(entry => entry.Kind == ContentKind.Instruction).DistinctBy(entry => entry.Location).ToList();
        Assert.NotEmpty(statements);
        foreach (var entry in statements)
        {
            var offset = source.Line(entry.Location.Line).Start + entry.Location.Column - 1;
            var hover = (string?)editor.Answer("hover", File, offset)["result"]?["contents"]!["value"];
            Assert.Contains(Numerals.Address(entry.Address, entry.Space.AddressBits) + ":", hover);
            Assert.Contains((entry.Location.Line - 1, entry.Location.Column - 1), coloured);
        }

        var spelled =
            statements.Select(entry => source.Line(entry.Location.Line).Start + entry.Location.Column - 1 + entry.Location.Length);
        var openers = image.Machine.Instructions.WritesCalls ? "(" : " \t";
        var afterMnemonic = spelled.First(end => openers.Contains(text[end]) && text[end + 1] is not ('\r' or '\n')) + 1;
        Assert.NotEmpty(editor.Answer("signatureHelp", File, afterMnemonic)["result"]!["signatures"]!.AsArray());
        Assert.Superset(image.Machine.Instructions.Mnemonics.ToHashSet(), Labels(editor, afterMnemonic - 1));
        Assert.Contains(Labels(editor, afterMnemonic), label => image.FindSymbol(label) is not null);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void RenamingALabelKeepsTheProgram(string id)
    {
        using var editor = Open(id, out var text, out var image);
        var source = new SourceText(File, text);
        var renamed = 0;
        foreach (var entry in editor.Ask("textDocument/documentSymbol", File)!.AsArray())
        {
            var name = (string)entry!["name"]!;
            var start = entry["selectionRange"]!["start"]!;
            var offset = source.Line((int)start["line"]! + 1).Start + (int)start["character"]!;
            if (image.FindSymbol(name) is not { } symbol || (ulong)symbol.Value == image.Entry || !char.IsLetter(name[0]))
            {
                continue;
            }

            var answer = editor.Answer("rename", File, offset, "QZ9");
            Assert.True(answer["error"] is null, $"{name}: {answer["error"]}");
            var after = Assembler.Assemble(id, editor.TextsAfter(answer["result"]!)[File]).GetImageOrThrow();
            Assert.Equal(symbol.Value, after.Symbols["QZ9"]);
            Assert.DoesNotContain(name, after.Symbols.Keys);
            Assert.NotNull(editor.Answer("rename", File, offset, "no good")["error"]);
            Assert.Contains(symbol.Value.ToString(CultureInfo.InvariantCulture), editor.Answer("hover", File, offset).ToJsonString());
            renamed++;
        }

        Assert.True(renamed > 0);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void HalfTypedTextGetsAnswers(string id)
    {
        using var editor = Open(id, out var text, out _);
        var random = new Random(19);
        for (var round = 0; round < 12; round++)
        {
            var cut = random.Next(text.Length);
            var rest = round % 2 == 0 ? string.Empty : text[Math.Min(text.Length, cut + random.Next(1, 30))..];
            editor.Open(File, text[..cut] + rest);
            Assert.All(Features, feature => Assert.Null(editor.Answer(feature, File, cut)["error"]));
        }

        Assert.Contains(editor.Open(File, "\tqqqq 1, 2 ?\n" + text), found => found.StartsWith("ASM000", StringComparison.Ordinal));
    }

    /// <summary>Opens a sample of the id, or else one of its family that it accepts.</summary>
    private static TestEditor Open(string id, out string text, out Image image)
    {
        var machine = MachineCatalogue.Find(id)!;
        var relatives = MachineCatalogue.All.Where(other => other.Family == machine.Family).OrderByDescending(other => other == machine);
        var sample = relatives.SelectMany(other => SamplePrograms.Own(other.Id).Reverse())
            .Select(other => other with { Machine = id })
            .First(other => other.IsValid && other.Load().Program.Image.SourceMap.Entries.All(entry => entry.Location.Path == other.Paths[0]));
        text = System.IO.File.ReadAllText(sample.Paths[0]);
        image = sample.Load().Program.Image;
        var editor = new TestEditor();
        editor.Notify("workspace/didChangeConfiguration", new { settings = new { machineByFile = new Dictionary<string, string> { [File] = id } } });
        var expected = Assembler.Assemble(id, text).Diagnostics.Select(found => $"{found.Id} {found.Location.Line}");
        Assert.Equal(expected, editor.Open(File, text));
        return editor;
    }

    private static HashSet<string> Labels(TestEditor editor, int offset) =>
        [.. editor.Answer("completion", File, offset)["result"]!.AsArray().Select(item => (string)item!["label"]!)];

    private static List<(int Line, int Column)> Coloured(TestEditor editor)
    {
        var places = new List<(int Line, int Column)>();
        var line = 0;
        var column = 0;
        foreach (var token in editor.Ask("textDocument/semanticTokens/full", File)!["data"]!.AsArray().Select(number => (int)number!).Chunk(5))
        {
            line += token[0];
            column = token[0] == 0 ? column + token[1] : token[1];
            places.Add((line, column));
        }

        return places;
    }
}
