using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing;

/// <summary>A machine while its description is being read. Each stage of <see cref="DescriptionReader"/> fills in some of it.</summary>
internal sealed class Description(SourceText source, List<Line> lines, Mistakes mistakes)
{
    public SourceText Source => source;

    public Mistakes Mistakes => mistakes;

    public Names Names { get; } = new(mistakes);

    public string Id { get; set; } = string.Empty;

    public string Summary { get; set; } = string.Empty;

    public RegisterFile Registers { get; } = new();

    /// <summary>The program counter, which has no slot among the registers.</summary>
    public DescribedRegister Counter { get; set; } = new("pc", Typed.NumberWidth) { IsCounter = true };

    /// <summary>Whether an operand can name the program counter, as on the PDP-11.</summary>
    public bool CounterIsGeneral { get; set; }

    public List<DescribedMemory> Memories { get; } = [];

    public IReadOnlyList<MemorySpace> Spaces => field ??= [.. Memories.Select(memory => memory.Space)];

    public DescribedMemory Code { get; set; } = null!;

    public DescribedMemory Data { get; set; } = null!;

    /// <summary>The bits in a word of data.</summary>
    public int WordWidth { get; set; }

    public InstructionSet Instructions { get; set; } = null!;

    public MachineManual Manual { get; } = new();

    /// <summary>The row that each instruction and pseudo-instruction comes from.</summary>
    public Dictionary<Form, SourceSpan> Rows { get; } = [];

    /// <summary>The operations in all meanings so far.</summary>
    public int Operations { get; set; }

    /// <summary>The declarations that start with any of some keywords, in the order of the file.</summary>
    public List<Line> LinesOf(params string[] keywords) => lines.FindAll(line => keywords.Contains(line.Keyword));

    /// <summary>The declaration of a kind that there may be only one of.</summary>
    public Line? Single(string keyword)
    {
        var found = LinesOf(keyword);
        foreach (var later in found.Skip(1))
        {
            mistakes.Report(DescriptionException.Twice(later.Span with { Length = keyword.Length }, $"'{keyword}'", found[0].Span));
        }

        return found.FirstOrDefault();
    }

    /// <summary>Reads a declaration of one line from after its keyword, and reports its mistake if it has one.</summary>
    public bool Read(Line? line, Action<TokenReader> read) => line is null || mistakes.Try(() =>
    {
        var tokens = line.Tokens();
        tokens.Take();
        read(tokens);
        tokens.End();
        line.RequireNoChildren();
    });

    /// <summary>Reports that there is no declaration of some kind, unless a line that could not be read may be it.</summary>
    public void ReportMissing(string what)
    {
        if (!Names.AreIncomplete)
        {
            mistakes.Report(Rules.ImpossibleDescription, lines[0].Span, $"a description needs {what}");
        }
    }

    public void AddRow(Form form, SourceSpan mnemonic)
    {
        Rows[form] = mnemonic;
        Names.Declarations.Add(new Declaration(form.Mnemonic, DeclarationKind.Instruction, mnemonic));
        if (Rows.Count > DescriptionLimits.Instructions)
        {
            throw Rows.Count == DescriptionLimits.Instructions + 1
                ? DescriptionException.Limit(mnemonic, $"a machine may have {DescriptionLimits.Instructions} instructions")
                : DescriptionException.Consequence();
        }
    }

    public void Jump(Frame frame, Value target, TransferKind kind) =>
        frame.Jump(Code.Checked(frame.Builder, target, Instructions.WordWidth), kind);
}
