using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>The directives of SPIM and MARS.</summary>
internal sealed class MipsDirectives(InstructionSet set, bool isMars)
{
    private const int MostCopies = 1 << 20;

    private readonly ValueOperand size = ValueOperand.Any("size", "the number of bytes");

    public static bool TakesValues(string directive) => directive.ToUpperInvariant()
        is ".BYTE" or ".HALF" or ".WORD" or ".FLOAT" or ".DOUBLE" or ".ASCII" or ".ASCIIZ" or ".SPACE" or ".ALIGN" or ".GLOBL";

    /// <summary>Reads bare values in the data as more of the last data directive, or of <c>.word</c>, as MARS does.</summary>
    public static bool ContinueList(SourceParser parser)
    {
        var layout = parser.Layout;
        if (layout is not { HasSection: true, Section.Kind: SectionKind.Data })
        {
            return false;
        }

        var scanner = parser.Scanner;
        var start = scanner.Position;
        var directive = layout.State<DataState>().ListDirective;
        var isStatement = StartsStatement(parser, directive);
        scanner.Position = start;
        var first = new SourceSpan(scanner.Source, start, 1);
        var forms = layout.Machine.Instructions.Find(directive)!;
        if (!isStatement && FormMatcher.Match(scanner, forms, first, label: null) is { } statement)
        {
            parser.DefineLabel();
            layout.Add(statement);
            return true;
        }

        scanner.Position = start;
        scanner.StartStatement();
        return false;
    }

    public void Add()
    {
        AddSegments();
        AddData();

        var name = new NameOperand("name", "the symbol");
        var power = ValueOperand.Any("power", "the number of low address bits to clear");
        set.Directive(".space", $"{size}", "Sets aside bytes, which start as zeros.", (layout, s) => layout.Reserve(SizeOf(layout, s)));
        const string Aligns = "Pads to a power of two. Zero stops data from aligning itself until the next .data.";
        set.Directive(".align", $"{power}", Aligns, (layout, s) =>
        {
            var bits = layout.Constant(s[power], 0, 16, "power of two") ?? 1;
            layout.State<DataState>().IsPacked |= bits == 0;
            layout.Align(1L << (int)bits, movesLabels: true);
        });
        set.Directive(".extern", $"{name}, {size}", "Sets aside zeroed bytes that every file with this name shares.", (layout, s) =>
            AddExternal(layout, s[name], SizeOf(layout, s)))
            .TextOnly();

        var gnu = new GnuDirectives(set, nop: 0);
        gnu.AddSymbols();
        gnu.AddIgnored(".ent", ".end", ".frame", ".mask", ".fmask", ".file", ".loc", ".ident", ".type", ".size");
        gnu.AddIgnored(".option", ".verstamp", ".bgnb", ".endb", ".livereg");
        var option = new NameOperand("option", "an option, such as noat");
        set.Directive(".set", $"{option}", "With reorder, on mips-delayed, puts a nop in every delay slot until noreorder.", (layout, s) =>
            layout.State<SlotFilling>().Set(s[option].Name)).TextOnly();
    }

    /// <summary>Whether a line after a list of data is a statement of its own. It moves the scanner.</summary>
    private static bool StartsStatement(SourceParser parser, string listDirective)
    {
        var scanner = parser.Scanner;
        var word = scanner.ReadMnemonic();
        if (word.Length == 0)
        {
            var isNumericLabel = Literals.ReadDigits(scanner, 0, 10, mayBeName: true) is not null && scanner.Try(':');
            return isNumericLabel && (scanner.AtEnd || scanner.Try('.'));
        }

        // Only a word can be a label's address.
        if (listDirective != ".word" || word.Text[0] == '.')
        {
            return true;
        }

        // A name before a directive is a label that has lost its colon.
        var isDefinition = scanner.Try(':') || scanner.Try('=') || scanner.Try('.');
        var isKnown = parser.Layout.Machine.Instructions.Find(word.Text) is not null || parser.Macros.Find(word.Text) is not null;
        var lacksItsDot = TakesValues("." + word.Text) && !scanner.AtEnd && parser.Layout.Symbols.Find(word.Text)?.Value is null;
        return isDefinition || isKnown || lacksItsDot;
    }

    private void AddExternal(Layout layout, Argument name, long bytes)
    {
        if (layout.Symbols.Find(name.Name)?.Value is not null)
        {
            return;
        }

        var resume = layout.Section;
        layout.UseSection(MipsLayout.Externals, SectionKind.Zeroed);
        layout.Align(isMars ? 1 : 4);
        layout.DefineLabel(name.Name, name.Span);
        layout.Symbols.Declare(name.Name, Visibility.Weak, name.Span);
        layout.Symbols.Get(name.Name).Size = bytes;
        layout.Reserve(bytes);
        layout.UseSection(resume);
    }

    private long SizeOf(Layout layout, Statement statement) => layout.Constant(statement[size], 0, int.MaxValue, "size") ?? 0;

    private void AddSegments()
    {
        var address = ValueOperand.Any("address", "where it goes on");
        (string, SectionKind, string)[] segments =
        [
            (".text", SectionKind.Code, "code"),
            (".data", SectionKind.Data, "data"),
            (MipsLayout.KernelTextName, SectionKind.Code, "kernel's code"),
            (MipsLayout.KernelDataName, SectionKind.Data, "kernel's data"),
        ];
        foreach (var (name, kind, what) in segments)
        {
            set.Directive(name, "", $"Continues the {what}.", (layout, _) =>
            {
                layout.State<DataState>().IsPacked = false;
                layout.UseSection(name, kind);
            });
            set.Directive(name, $"{address}", $"Continues the {what} at an address.", (layout, s) =>
            {
                layout.State<DataState>().IsPacked = false;
                layout.StartSection(name, kind, layout.Constant(s[address], 0, uint.MaxValue, "address"));
            });
        }

        if (!isMars)
        {
            set.Synonym(".rdata", ".data", textOnly: true);
            set.Synonym(".sdata", ".data", textOnly: true);
        }
    }

    private void AddData()
    {
        foreach (var (mnemonic, bytes, what) in new[] { (".byte", 1, "byte"), (".half", 2, "halfword"), (".word", 4, "word") })
        {
            var value = isMars ? new MarsValue(bytes * 8, what) : ValueOperand.Either("value", bytes * 8, what);
            AddList(mnemonic, value, bytes, $"Emits each value as a {what}.", (layout, item) => layout.EmitValue(value, item));
        }

        var real = new RealOperand("value", "a floating-point number");
        foreach (var (mnemonic, format) in new[] { (".float", FloatFormat.Single), (".double", FloatFormat.Double) })
        {
            AddList(mnemonic, real, format.Width / 8, $"Emits each value as a {format.Width}-bit floating-point number.", (layout, item) =>
                layout.EmitBits((ulong)GnuDirectives.BitsOf(layout, format, item), format.Width / 8));
        }

        var text = isMars ? new MarsText() : new StringOperand("text", "the text, which is stored as UTF-8");
        AddList(".ascii", text, 1, "Emits the bytes of each string.", (layout, item) => layout.EmitBytes(item.Bytes));
        AddList(".asciiz", text, 1, "Emits each string and a zero byte.", (layout, item) => layout.EmitBytes([.. item.Bytes, 0]));
        if (!isMars)
        {
            set.Synonym(".asciz", ".asciiz", textOnly: true);
        }
    }

    private void AddList(string mnemonic, Operand element, int alignment, string summary, Action<Layout, Argument> emit)
    {
        var plain = new ListOperand("values", element) { MayBeEmpty = true };
        var repeated = new ListOperand("values", new RepeatedOperand(element));
        set.Directive(mnemonic, $"{plain}", summary, (layout, s) => Emit(layout, s[plain].Items));
        if (element is not StringOperand)
        {
            set.Directive(mnemonic, $"{repeated}", summary, (layout, s) =>
                Emit(layout, s[repeated].Items.SelectMany(item => Copies(layout, item)))).TextOnly();
        }

        static IEnumerable<Argument> Copies(Layout layout, Argument item) =>
            Enumerable.Repeat(item.Items[0], (int)(layout.Constant(item.Items[1], 0, MostCopies, "count") ?? 0));

        void Emit(Layout layout, IEnumerable<Argument> items)
        {
            var state = layout.State<DataState>();
            var boundary = state.IsPacked ? 1 : alignment;
            state.ListDirective = mnemonic;

            // MARS aligns each value, and so does nothing for an empty list.
            layout.Align(isMars ? 1 : boundary, movesLabels: true);
            foreach (var item in items)
            {
                if (layout.HasEnded || layout.Diagnostics.IsFull)
                {
                    break;
                }

                layout.Align(boundary, movesLabels: true);
                emit(layout, item);
            }
        }
    }

    private sealed class DataState
    {
        /// <summary>Whether <c>.align 0</c> is in force.</summary>
        public bool IsPacked { get; set; }

        /// <summary>The directive that bare values belong to.</summary>
        public string ListDirective { get; set; } = ".word";
    }

    /// <summary>A value with an optional count, as in <c>0:10</c>. Its payload is the two arguments.</summary>
    private sealed class RepeatedOperand(Operand element) : Operand(element.Name + ":count", 0, element.Summary)
    {
        private static readonly ValueOperand Count = ValueOperand.Any("count", "the number of copies");

        public override string Expected => element.Expected;

        public override object? Read(Scanner scanner)
        {
            var count = new Argument(NumberExpr.One, default);
            if (!FormMatcher.TryRead(scanner, element, out var value))
            {
                return null;
            }

            var lacksCount = scanner.Try(':') && !FormMatcher.TryRead(scanner, Count, out count);
            return lacksCount ? null : new[] { value, count };
        }

        public override object Bind(Layout layout, Argument argument)
        {
            var value = argument.Items[0];
            var count = argument.Items[1];
            return new[] { value with { Payload = element.Bind(layout, value) }, count with { Payload = Count.Bind(layout, count) } };
        }
    }
}
