using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Anna;

/// <summary>The <c>.mem</c> image: a header, <c>:hhhh</c> to set the address, and rows of hex words.</summary>
internal sealed class AnnaMemFormat : ObjectFormat
{
    private const string Signature = "# ANNA-IMG:";
    private const string Header = Signature + "1.0";
    private const int WordsPerRow = 8;
    private const int LongestQuote = 20;

    public override bool Recognizes(string path, byte[] content) =>
        path.EndsWith(".mem", StringComparison.OrdinalIgnoreCase)
        || Encoding.ASCII.GetString(content, 0, Math.Min(content.Length, Signature.Length)) == Signature;

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        Layout.Run(machine, diagnostics, layout =>
        {
            var source = SourceDecoder.Decode(path, content);
            var firstLine = source.Line(1);
            if (firstLine.Text.StartsWith(Signature, StringComparison.Ordinal) && firstLine.Text.TrimEnd() != Header)
            {
                var message = $"this version of the image format is not known; the header must be '{Header}'";
                layout.Diagnostics.Report(Rules.DamagedObject, firstLine, message);
            }

            // To the dialect's scanner the header is a comment.
            var scanner = new Scanner(machine.Dialect, source);
            var fill = machine.Instructions.Find(".fill")![0];
            while (scanner.Position < source.Text.Length && !layout.Diagnostics.IsFull)
            {
                if (scanner.AtEnd)
                {
                    scanner.Position = source.AfterTerminator(source.EndOfLine(scanner.Position));
                }
                else
                {
                    ReadItem(layout, scanner, fill);
                }
            }
        });

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var image = program.Image;
        var memory = program.Machine.CodeSpace;
        var words = Enumerable.Range(0, (int)image.EndOf(memory)).Select(address => image.CellAt(memory, (ulong)address)).ToList();
        var count = words.FindLastIndex(word => word != 0) + 1;
        var text = new StringBuilder($"{Header}\n:0000\n");
        for (var i = 0; i < count; i++)
        {
            var endsRow = (i + 1) % WordsPerRow == 0 || i == count - 1;
            text.Append(Numerals.Hex(words[i], 4)).Append(endsRow ? '\n' : ' ');
        }

        return Encoding.ASCII.GetBytes(text.ToString());
    }

    private static void ReadItem(Layout layout, Scanner scanner, Form fill)
    {
        var isAddress = scanner.Try(':');
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        var digits = Literals.ReadDigits(scanner, 0, 16, mayBeName: true);
        if (digits is not NumberExpr { Value: <= 0xFFFF } number || !(scanner.AtEnd || Scanner.IsBlank(scanner.Current)))
        {
            scanner.Position = start;
            var rest = scanner.ReadRest();
            var item = rest with { Length = rest.Text.TakeWhile(c => !Scanner.IsBlank(c)).Take(LongestQuote).Count() };
            var expected = isAddress ? "an address" : "a word";
            layout.Diagnostics.Report(Rules.DamagedObject, item, $"expected {expected} of four hex digits, but found '{item.Text}'");
        }
        else if (isAddress)
        {
            layout.StartSection("code", SectionKind.Code, number.Value);
        }
        else
        {
            layout.Add(new Statement(fill, [new Argument(number, scanner.SpanFrom(start))], scanner.SpanFrom(start)));
        }
    }
}
