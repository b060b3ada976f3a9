using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Gnu;

/// <summary>The directives that the Unix assemblers share. A machine adds its own names for data and alignment.</summary>
/// <param name="set">The table to add to.</param>
/// <param name="nop">The instruction that pads code.</param>
internal sealed class GnuDirectives(InstructionSet set, ulong nop)
{
    private const long MostBytes = uint.MaxValue;
    private const long LargestAlignment = 1 << 24;

    private readonly NameOperand name = new("name", "the symbol");
    private readonly ValueOperand value = ValueOperand.Any("value", "its value");
    private readonly ValueOperand size = ValueOperand.Any("size", "the number of bytes");
    private readonly ValueOperand fill = ValueOperand.Any("fill", "the byte to fill with");
    private readonly ValueOperand alignment = ValueOperand.Any("alignment", "a power of two");
    private readonly ValueOperand power = ValueOperand.Any("power", "the number of low address bits to clear");
    private readonly ValueOperand most = ValueOperand.Any("most", "the most bytes of padding; if more are needed there is none");
    private readonly RestOperand rest = new("rest");

    /// <summary>Runs when code has been padded with nops from an offset, for a machine whose assembler then does more.</summary>
    public Action<Section, long>? AfterNops { get; init; }

    /// <summary>See <see cref="ListOperand.LastCommaAddsZero"/>.</summary>
    public bool LastCommaAddsZero { get; init; }

    /// <summary>The power that <c>.align 0</c> stands for, where <c>.align</c> takes a power.</summary>
    public int PowerForZero { get; init; }

    public void AddSections() => GnuSections.AddTo(set);

    public void AddSymbols()
    {
        set.Directive(".set", $"{name}, {value}", "Gives a name to a value.", (layout, s) =>
            Assign(layout, s[name], s[value])).Named("Equ");
        set.Directive(".equ", $"{name}, {value}", "Gives a name to a value.", (layout, s) => Assign(layout, s[name], s[value])).TextOnly();
        set.Directive(".equiv", $"{name}, {value}", "Gives a name to a value, once.", (layout, s) =>
            layout.Symbols.Define(s[name].Name, s[value].Value, s[name].Span)).TextOnly();

        var names = new ListOperand("names", name);
        set.Directive(".global", $"{names}", "Lets other files see these symbols.", (layout, s) => Export(layout, s[names]));
        set.Synonym(".globl", ".global", textOnly: true);
        set.Directive(".weak", $"{names}", "Exports symbols that another file's may replace.", (layout, s) =>
            ModuleDirectives.Declare(layout, s[names], Visibility.Weak));
        set.Directive(".extern", $"{names}", "Says that another file, the library or a test supplies these names.", (layout, s) =>
            layout.State<Externals>().AddRange(s[names].Items.Select(item => new External(item.Name, item.Span))));
        set.Directive(".local", $"{names}", "Keeps common symbols to this file.", (layout, s) =>
            layout.State<LocalNames>().UnionWith(s[names].Items.Select(item => item.Name)));

        const string Common = "Sets aside zeroed bytes that every file with this name shares.";
        var segment = new StringOperand("segment", "Sun's name for where it goes");
        set.Directive(".common", $"{name}, {size}", Common, (layout, s) => AddCommon(layout, s, null, isLocal: false));
        set.Directive(".common", $"{name}, {size}, {segment}{rest}", Common, (layout, s) =>
            AddCommon(layout, s, null, isLocal: false)).TextOnly();
        set.Directive(".common", $"{name}, {size}, {alignment}", Common, (layout, s) => AddCommon(layout, s, s[alignment], isLocal: false));
        set.Synonym(".comm", ".common", textOnly: true);
        set.Directive(".lcomm", $"{name}, {size}", "Sets aside zeroed bytes under a local name.", (layout, s) =>
            AddCommon(layout, s, null, isLocal: true));
        set.Directive(".lcomm", $"{name}, {size}, {alignment}", "Sets aside aligned, zeroed bytes under a local name.", (layout, s) =>
            AddCommon(layout, s, s[alignment], isLocal: true)).TextOnly();
        set.Directive(".lcomm", $"{name} {size}", "Sets aside zeroed bytes under a local name.", (layout, s) =>
            AddCommon(layout, s, null, isLocal: true)).TextOnly();
        set.Directive(".reserve", $"{name}, {size}{rest}", "Sets aside zeroed bytes under a local name.", (layout, s) =>
            AddCommon(layout, s, null, isLocal: true)).TextOnly();
    }

    /// <summary>Adds a directive for values of one size, under each of its names. The first is the builder's.</summary>
    public void AddData(int bytes, string what, params string[] mnemonics)
    {
        var element = ValueOperand.Either("value", bytes * 8, what);
        var values = new ListOperand("values", element) { MayBeEmpty = true, LastCommaAddsZero = LastCommaAddsZero };
        set.Directive(mnemonics[0], $"{values}", $"Emits each value as a {what}.", (layout, s) =>
            s[values].Items.ForEach(item => layout.EmitValue(element, item)));
        AddSynonyms(mnemonics);
    }

    /// <summary>Adds a directive for floating-point values of one format, under each of its names. The first is the builder's.</summary>
    public Form AddReals(FloatFormat format, Operand element, params string[] mnemonics)
    {
        var values = new ListOperand("values", element);
        var summary = $"Emits each value as a {format.Width}-bit floating-point number.";
        var form = set.Directive(mnemonics[0], $"{values}", summary, (layout, s) =>
            s[values].Items.ForEach(item => EmitReal(layout, format, item)));
        AddSynonyms(mnemonics);
        return form;
    }

    public void AddStrings()
    {
        var strings = new ListOperand("strings", new StringOperand("text", "the text, which is stored as UTF-8"));
        set.Directive(".ascii", $"{strings}", "Emits the bytes of each string.", (layout, s) =>
            s[strings].Items.ForEach(item => layout.EmitBytes(item.Bytes)));
        set.Directive(".asciz", $"{strings}", "Emits each string and a zero byte.", (layout, s) =>
            s[strings].Items.ForEach(item => layout.EmitBytes([.. item.Bytes, 0])));
        set.Synonym(".string", ".asciz", textOnly: true);
    }

    public void AddSpace()
    {
        set.Directive(".skip", $"{size}", "Sets aside bytes, which start as zeros.", (layout, s) =>
            layout.Reserve(layout.Constant(s[size], 0, MostBytes, "size") ?? 0));
        set.Directive(".skip", $"{size}, {fill}", "Emits a byte a number of times.", (layout, s) =>
            layout.Fill(layout.Constant(s[size], 0, MostBytes, "size") ?? 0, FillOf(layout, s)));
        set.Synonym(".space", ".skip", textOnly: true);
        set.Synonym(".zero", ".skip", textOnly: true);
        var count = ValueOperand.Any("count", "the number of copies");
        set.Directive(".fill", $"{count}, {size}, {value}", "Emits a value of some size a number of times.", (layout, s) =>
            Fill(layout, s[count], s[size], s[value])).TextOnly();
        set.Directive(".fill", $"{count}, {size}", "Emits zeros of some size.", (layout, s) =>
            Fill(layout, s[count], s[size], null)).TextOnly();
        set.Directive(".fill", $"{count}", "Emits zero bytes.", (layout, s) => Fill(layout, s[count], null, null)).TextOnly();
        set.Directive(".org", $"{value}", "Moves forward to an offset in the section.", (layout, s) => MoveTo(layout, s[value]));
        AddPowerAlignment(".p2align").TextOnly();
    }

    /// <summary>Adds a directive that aligns to a number of bytes.</summary>
    public void AddByteAlignment(string mnemonic)
    {
        set.Directive(mnemonic, $"{alignment}", "Pads to a multiple of a number of bytes.", (layout, s) => Align(layout, s, alignment));
        set.Directive(mnemonic, $"{alignment}, {fill}", "Pads with a byte to a multiple of a number of bytes.", (layout, s) =>
            Align(layout, s, alignment));
        AddLimitedAlignment(mnemonic, alignment);
    }

    /// <summary>Adds a directive that aligns to 2 to a power, and returns its plain form.</summary>
    public Form AddPowerAlignment(string mnemonic)
    {
        var plain = set.Directive(mnemonic, $"{power}", "Pads to a multiple of 2 to a power.", (layout, s) => Align(layout, s, power));
        set.Directive(mnemonic, $"{power}, {fill}", "Pads with a byte to a multiple of 2 to a power.", (layout, s) =>
            Align(layout, s, power)).TextOnly();
        AddLimitedAlignment(mnemonic, power);
        return plain;
    }

    /// <summary>Adds a directive without operands that aligns to a fixed number of bytes.</summary>
    public Form AddFixedAlignment(string mnemonic, int bytes) =>
        set.Directive(mnemonic, "", $"Pads to a multiple of {bytes} bytes.", (layout, _) => Align(layout, bytes, null));

    /// <summary>Adds directives that matter only to debuggers and to other linkers.</summary>
    public void AddIgnored(params string[] mnemonics)
    {
        foreach (var mnemonic in mnemonics)
        {
            set.Directive(mnemonic, $"{rest}", "Has no effect.", (_, _) => { }).TextOnly();
        }
    }

    /// <summary>Marks as imported the names that <c>.extern</c> listed and the file did not go on to define.</summary>
    public static void DeclareExternals(Layout layout)
    {
        foreach (var external in layout.State<Externals>().FindAll(external => IsPlainImport(layout.Symbols.Get(external.Name))))
        {
            layout.Symbols.Declare(external.Name, Visibility.Imported, external.Span);
        }
    }

    /// <summary>The bits of a floating-point constant, which must not be too large for its format.</summary>
    public static BigInteger BitsOf(Layout layout, FloatFormat format, Argument item)
    {
        var (bits, raised) = item.Payload is string text ? SoftFloat.Parse(text, format) : new FloatOutcome(BigInteger.Zero);
        if (raised.HasFlag(FloatExceptions.Overflow))
        {
            layout.Diagnostics.Report(Rules.OutOfRange, item.Span,
                $"{item.Name} is too large for a {format.Width}-bit floating-point number; use a wider format");
        }

        return bits;
    }

    /// <summary>An alignment in bytes, which must be a power of two.</summary>
    public static long AlignmentOf(Layout layout, Argument argument)
    {
        var bytes = Math.Max(1, layout.Constant(argument, 0, LargestAlignment, "alignment") ?? 1);
        if ((bytes & (bytes - 1)) == 0)
        {
            return bytes;
        }

        layout.Diagnostics.Report(Rules.OutOfRange, argument.Span,
            $"an alignment counts bytes and must be a power of two, such as 4 or 8, not {bytes}");
        return 1;
    }

    private static bool IsPlainImport(Symbol symbol) => symbol is { Value: null, Visibility: not Visibility.Weak };

    /// <summary>A weak or common name is exported already, and stays weak.</summary>
    private static void Export(Layout layout, Argument names)
    {
        foreach (var item in names.Items)
        {
            if (layout.Symbols.Get(item.Name).Visibility != Visibility.Weak)
            {
                layout.Symbols.Declare(item.Name, Visibility.Exported, item.Span);
            }
        }
    }

    private static void EmitReal(Layout layout, FloatFormat format, Argument item)
    {
        var bits = BitsOf(layout, format, item);
        var words = format.Width / 32;
        for (var i = 0; i < words; i++)
        {
            var word = layout.Section.Space.IsBigEndian ? words - 1 - i : i;
            layout.Fill(1, (ulong)((bits >> (32 * word)) & uint.MaxValue), 4);
        }
    }

    // Only four bytes of the value count; in a longer one they come first.
    private static void Fill(Layout layout, Argument count, Argument? size, Argument? value)
    {
        var copies = layout.Constant(count, 0, MostBytes, "count") ?? 0;
        var bytes = size is { } given ? (int)(layout.Constant(given, 0, 8, "size") ?? 0) : 1;
        var bits = value is { } known ? (ulong)(uint)(layout.Constant(known, int.MinValue, uint.MaxValue, "value") ?? 0) : 0;
        layout.Fill(copies, layout.Section.Space.IsBigEndian ? bits << (8 * Math.Max(0, bytes - 4)) : bits, bytes);
    }

    private static void Assign(Layout layout, Argument name, Argument value)
    {
        if (name.Name == ".")
        {
            MoveTo(layout, value);
        }
        else
        {
            layout.Symbols.Define(name.Name, value.Value, name.Span, isVariable: true);
        }
    }

    private static void MoveTo(Layout layout, Argument target)
    {
        var section = layout.Section;
        var offset = target.Value is NumberExpr ? target : target with { Payload = target.Value - new PlaceExpr(section, 0) };
        var end = layout.Constant(offset, section.Position, MostBytes, "offset, which cannot go back") ?? section.Position;
        layout.Reserve(end - section.Position);
    }

    private void AddSynonyms(string[] mnemonics)
    {
        foreach (var synonym in mnemonics.Skip(1))
        {
            set.Synonym(synonym, mnemonics[0], textOnly: true);
        }
    }

    private ulong FillOf(Layout layout, Statement statement) =>
        (byte)(layout.Constant(statement[fill], sbyte.MinValue, byte.MaxValue, "fill byte") ?? 0);

    private void AddLimitedAlignment(string mnemonic, ValueOperand boundary)
    {
        const string Summary = "Pads, unless that would take more than a number of bytes.";
        set.Directive(mnemonic, $"{boundary},, {most}", Summary, (layout, s) => Align(layout, s, boundary)).TextOnly();
        set.Directive(mnemonic, $"{boundary}, {fill}, {most}", Summary, (layout, s) => Align(layout, s, boundary)).TextOnly();
    }

    private int PowerOf(Layout layout, Statement statement)
    {
        var written = (int)(layout.Constant(statement[power], 0, 24, "power") ?? 0);
        return written == 0 && statement.Form.Mnemonic == ".align" ? PowerForZero : written;
    }

    private void Align(Layout layout, Statement statement, ValueOperand boundary)
    {
        var bytes = boundary == power ? 1L << PowerOf(layout, statement) : AlignmentOf(layout, statement[alignment]);
        var limit = statement.Form.Operands.Contains(most) ? layout.Constant(statement[most], 0, MostBytes, "limit") : null;
        if (limit > 0 && (-layout.Section.Position & (bytes - 1)) > limit)
        {
            layout.Section.Alignment = Math.Max(layout.Section.Alignment, bytes);
            return;
        }

        Align(layout, bytes, statement.Form.Operands.Contains(fill) ? FillOf(layout, statement) : null);
    }

    private void Align(Layout layout, long bytes, ulong? fillByte)
    {
        var padsWithNops = fillByte is null && layout.Section.Kind == SectionKind.Code;
        var start = layout.Section.Position;
        layout.Align(bytes, fill: padsWithNops ? nop : fillByte ?? 0, fillCells: padsWithNops ? set.UnitCells : 1);
        if (padsWithNops && !layout.HasEnded)
        {
            AfterNops?.Invoke(layout.Section, start);
        }
    }

    private void AddCommon(Layout layout, Statement statement, Argument? boundary, bool isLocal)
    {
        var resume = layout.Section;
        var label = statement[name];
        var bytes = layout.Constant(statement[size], 0, MostBytes, "size") ?? 0;
        var isShared = !isLocal && !layout.State<LocalNames>().Contains(label.Name);
        if (isShared && layout.Symbols.Find(label.Name) is { Value: PlaceExpr { Section.IsCommon: true } } earlier && earlier.Size == bytes)
        {
            return;
        }

        if (isShared)
        {
            layout.StartCommonSection(".bss");
        }
        else
        {
            layout.UseSection(".bss", SectionKind.Zeroed);
        }

        layout.Align(boundary is { } given ? AlignmentOf(layout, given) : 8);
        layout.DefineLabel(label.Name, label.Span);
        layout.Reserve(bytes);
        if (isShared)
        {
            layout.Symbols.Declare(label.Name, Visibility.Weak, label.Span);
            layout.Symbols.Get(label.Name).Size = bytes;
        }

        layout.UseSection(resume);
    }

    private sealed class LocalNames : HashSet<string>;

    private sealed record External(string Name, SourceSpan Span);

    private sealed class Externals : List<External>;
}
