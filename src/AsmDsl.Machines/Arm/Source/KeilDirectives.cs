using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>The directives of armasm and VisUAL. The builder has those of GNU as, so these are for text alone.</summary>
internal sealed class KeilDirectives(InstructionSet set)
{
    private const long MostBytes = uint.MaxValue;

    private readonly LineLabelOperand label = new("label", "the name");
    private readonly ValueOperand value = ValueOperand.Any("value", "its value");
    private readonly ValueOperand size = ValueOperand.Any("size", "the number of bytes");
    private readonly RestOperand rest = new("rest");

    public void Add()
    {
        AddStructure();
        AddSymbols();
        AddIntegers("DCB", 1, "byte");
        AddIntegers("DCW", 2, "halfword");
        AddIntegers("DCD", 4, "word");
        AddIntegers("DCQ", 8, "doubleword");
        AddReals("DCFS", FloatFormat.Single);
        AddReals("DCFD", FloatFormat.Double);
        AddSpace();
        string[] ignored = ["ARM", "CODE32", "PRESERVE8", "REQUIRE8", "PROC", "ENDP", "FUNCTION", "ENDFUNC", "ROUT", "KEEP", "TTL", "SUBT"];
        new GnuDirectives(set, nop: 0).AddIgnored(ignored);
    }

    private static void SetEntry(Layout layout, Statement statement)
    {
        layout.Align(4);
        layout.Module.Entry ??= new Argument(layout.Bind(Expr.Here), statement.Span);
        layout.Module.IsMain = true;
    }

    private void AddStructure()
    {
        var halt = new Expansion("b .");
        Directive("AREA", $"{rest}", "Starts a section, given its name and attributes such as CODE or DATA.", (layout, s) =>
            KeilAreas.Use(layout, s[rest]));
        Directive("ENTRY", "", "Says that the program starts here.", SetEntry);
        Directive("LTORG", "", "Emits the constants that LDR = has needed since the last pool.", (layout, _) => ArmPool.Emit(layout));
        Directive("END", "", "Ends the source. In a file without AREA it halts, and may stand anywhere.", (layout, s) =>
        {
            if (KeilAreas.HasAny(layout))
            {
                ModuleDirectives.End(layout, s);
            }
            else
            {
                halt.Emit(layout, s);
            }
        });
        Directive("ALIGN", "", "Pads to a multiple of 4 bytes.", (layout, _) => KeilAreas.EmitData(layout, () => layout.Align(4)));
        Directive("ALIGN", $"{size}", "Pads to a multiple of a number of bytes.", (layout, s) =>
            KeilAreas.EmitData(layout, () => layout.Align(GnuDirectives.AlignmentOf(layout, s[size]))));
    }

    private void AddSymbols()
    {
        var names = new ListOperand("names", new NameOperand("name", "the symbol"));
        Directive("EQU", $"{label}{value}", "Gives a name to a value.", (layout, s) =>
            layout.Symbols.Define(s[label].Name, s[value].Value, s[label].Span));
        AddDeclaration("EXPORT", "Lets other files see these symbols.", Visibility.Exported);
        AddDeclaration("IMPORT", "Says that another file supplies these names.", Visibility.Imported);
        set.Synonym("GLOBAL", "EXPORT");
        set.Synonym("EXTERN", "IMPORT");

        void AddDeclaration(string mnemonic, string summary, Visibility visibility)
        {
            Directive(mnemonic, $"{names}", summary, (layout, s) => ModuleDirectives.Declare(layout, s[names], visibility));
            Directive(mnemonic, $"{names} [WEAK]", summary, (layout, s) => ModuleDirectives.Declare(layout, s[names], Visibility.Weak));
        }
    }

    private void AddIntegers(string mnemonic, int bytes, string what)
    {
        var element = bytes == 1 ? new ByteOrString() : ValueOperand.Either("value", 8 * bytes, what);
        var values = new ListOperand("values", element);
        AddData(mnemonic, values, Math.Min(bytes, 4), $"Emits each value as a {what}.", (layout, item) =>
        {
            if (item.Payload is byte[] text)
            {
                layout.EmitBytes(text);
            }
            else
            {
                layout.EmitValue(element, item);
            }
        });
    }

    private void AddReals(string mnemonic, FloatFormat format)
    {
        var values = new ListOperand("values", new RealOperand("value", "a floating-point number"));
        AddData(mnemonic, values, 4, $"Emits each value as a {format.Width}-bit floating-point number.", (layout, item) =>
            layout.Fill(1, (ulong)GnuDirectives.BitsOf(layout, format, item), format.Width / 8));
    }

    /// <summary>A U after the name leaves out the alignment.</summary>
    private void AddData(string mnemonic, ListOperand values, int alignment, string summary, Action<Layout, Argument> emit)
    {
        Labelled(mnemonic, $"{label}{values}", $"{values}", alignment, summary, EmitAll);
        if (alignment > 1)
        {
            Labelled(mnemonic + "U", $"{label}{values}", $"{values}", 1, summary, EmitAll);
        }

        void EmitAll(Layout layout, Statement statement) => statement[values].Items.ForEach(item => emit(layout, item));
    }

    private void AddSpace()
    {
        const string Reserves = "Sets aside bytes, which start as zeros.", Fills = "Fills bytes with copies of a value.";
        var width = ValueOperand.Any("width", "the bytes in each copy");
        Labelled("SPACE", $"{label}{size}", $"{size}", 1, Reserves, (layout, s) => layout.Reserve(SizeOf(layout, s)));
        set.Synonym("%", "SPACE");
        Labelled("FILL", $"{label}{size}", $"{size}", 1, Reserves, (layout, s) => layout.Reserve(SizeOf(layout, s)));
        Labelled("FILL", $"{label}{size}, {value}", $"{size}, {value}", 1, Fills, (layout, s) => Fill(layout, s, 1));
        Labelled("FILL", $"{label}{size}, {value}, {width}", $"{size}, {value}, {width}", 1, Fills, (layout, s) =>
            Fill(layout, s, (int)(layout.Constant(s[width], 1, 4, "width") ?? 1)));
    }

    private long SizeOf(Layout layout, Statement statement) => layout.Constant(statement[size], 0, MostBytes, "size") ?? 0;

    private void Fill(Layout layout, Statement statement, int width)
    {
        var bytes = SizeOf(layout, statement);
        var greatest = (long)Bits.Mask(8 * width);
        var bits = layout.Constant(statement[value], ~(greatest / 2), greatest, "value") ?? 0;
        if (bytes % width != 0)
        {
            layout.Diagnostics.Report(Rules.OutOfRange, statement[size].Span,
                $"the size counts bytes, so it must be a multiple of {width}");
        }

        layout.Fill(bytes / width, (ulong)(bits & greatest), width);
    }

    /// <summary>Adds a directive for data, which defines its own label once it has chosen the section and aligned.</summary>
    private void Labelled(string mnemonic, Syntax withLabel, Syntax plain, int alignment, string summary, Action<Layout, Statement> emit)
    {
        Directive(mnemonic, withLabel, summary, Apply);
        Directive(mnemonic, plain, summary, Apply);

        void Apply(Layout layout, Statement statement) => KeilAreas.EmitData(layout, () =>
        {
            layout.Align(alignment, movesLabels: true);
            if (statement.Form.TakesLineLabel)
            {
                layout.DefineLabel(statement[label].Name, statement[label].Span);
            }

            emit(layout, statement);
        });
    }

    private void Directive(string mnemonic, Syntax syntax, string summary, Action<Layout, Statement> apply) =>
        set.Directive(mnemonic, syntax, summary, apply).TextOnly();

    private sealed class ByteOrString() : ValueOperand("value", 8, sbyte.MinValue, byte.MaxValue, "byte")
    {
        public override object? Read(Scanner scanner) => scanner.Dialect.ReadString(scanner) ?? base.Read(scanner);
    }
}
