using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>The variables and constants of one program. A name stands for the first value, and <c>&amp;name</c> for the address.</summary>
internal sealed class Hram0Variables
{
    public const string Data = ".data";
    public const string Constant = ".constant";
    public const string Words = ".words";

    private const string Input = "x";
    private const long MostWords = Limits.ImageBytes / 8;

    private static readonly Hram0Constant Word = new();

    private readonly Dictionary<string, Variable> variables = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(Hram0Element Element, Symbol Value)> uses = [];

    public static void AddDirectives(InstructionSet set)
    {
        var name = new NameOperand("name", "the name");
        var size = ValueOperand.Any("size", "the number of words");
        var values = new ListOperand("values", Word);

        const string DataSummary = "Declares static data, which is zero where no value is given.";
        set.Directive(Data, $"{name}, {size}", DataSummary,
            (layout, s) => DeclareWithSize(layout, s[name], s[size], [], takesMemory: true));
        set.Directive(Data, $"{name}, {size}, {values}", DataSummary,
            (layout, s) => DeclareWithSize(layout, s[name], s[size], s[values].Items, takesMemory: true));

        const string ConstantSummary = "Names values that take no memory.";
        set.Directive(Constant, $"{name}, {size}", ConstantSummary,
            (layout, s) => DeclareWithSize(layout, s[name], s[size], [], takesMemory: false)).TextOnly();
        set.Directive(Constant, $"{name}, {size}, {values}", ConstantSummary,
            (layout, s) => DeclareWithSize(layout, s[name], s[size], s[values].Items, takesMemory: false)).TextOnly();

        set.Directive(Words, $"{name}, {values}", "Declares static data with these values.", (layout, s) =>
        {
            var items = s[values].Payload as Argument[] ?? [s[values]];
            layout.State<Hram0Variables>().Declare(layout, s[name], items.Length, items, takesMemory: true);
        }).TextOnly();

        var input = new NameOperand("name", "the label");
        set.Directive(".input", $"{input}", "Names the address of the input, which follows the static data.", (layout, s) =>
            layout.Symbols.Define(s[input].Name, InputAddress(layout), s[input].Span));
    }

    /// <summary>Adds words to the data segment, and gives their address.</summary>
    public static PlaceExpr Emit(Layout layout, long size, Argument[] values)
    {
        var code = layout.Section;
        layout.UseSection("data", SectionKind.Data);
        var start = new PlaceExpr(layout.Section, layout.Section.Position);
        Array.ForEach(values, value => layout.EmitValue(Word, value));
        layout.Reserve(size - values.Length);
        layout.UseSection(code);
        return start;
    }

    /// <summary>Stands for an element until every declaration has been seen.</summary>
    public Expr Use(Hram0Element element)
    {
        var value = new Symbol(element.Name) { IsAnonymous = true, Span = element.Span };
        uses.Add((element, value));
        return new SymbolExpr(value, element.Span);
    }

    public void Finish(Layout layout)
    {
        // A label may be spelled like a variable, since no operand can take both. The label then keeps the symbol.
        foreach (var variable in variables.Values.Where(variable => layout.Symbols.Find(variable.Name.Name)?.Value is null))
        {
            layout.Symbols.Define(variable.Name.Name, variable.Address ?? variable.ValueAt(0), variable.Name.Span);
        }

        foreach (var (element, value) in uses)
        {
            value.Value = Resolve(layout, element);
        }
    }

    // The input follows the data of every file, which is where the linker puts an empty section of zeros.
    private static PlaceExpr InputAddress(Layout layout)
    {
        var code = layout.Section;
        layout.UseSection("input", SectionKind.Zeroed);
        var start = new PlaceExpr(layout.Section, 0);
        layout.UseSection(code);
        return start;
    }

    private static void DeclareWithSize(Layout layout, Argument name, Argument size, Argument[] values, bool takesMemory) =>
        layout.State<Hram0Variables>().Declare(layout, name, layout.Constant(size, 1, MostWords, "size"), values, takesMemory);

    private static Expr Refuse(Layout layout, Rule rule, SourceSpan span, string message)
    {
        layout.Diagnostics.Report(rule, span, message);
        return Expr.Unknown;
    }

    private void Declare(Layout layout, Argument name, long? size, Argument[] values, bool takesMemory)
    {
        if (layout.Machine.Dialect.CheckLabel(name.Name) is { } reason)
        {
            layout.Diagnostics.Report(Rules.Syntax, name.Span, reason);
        }

        if (variables.TryGetValue(name.Name, out var earlier))
        {
            var message = $"'{name.Name}' is already defined at {earlier.Name.Span.Location}; rename one of them";
            layout.Diagnostics.Report(Rules.DuplicateSymbol, name.Span, message);
        }

        if (values.Length > size)
        {
            var message = $"'{name.Name}' has a size of {Numerals.Decimal(size.Value)}, but {values.Length} values; raise its size";
            layout.Diagnostics.Report(Rules.OutOfRange, values[size.Value].Span, message);
        }

        if (earlier is null)
        {
            // A size that is null has been reported, so no index into the variable should be.
            var length = Math.Max(size ?? 1, values.Length);
            var address = takesMemory ? Emit(layout, length, values) : null;
            variables[name.Name] = new Variable(name, size is null ? MostWords : length, values, address);
        }
    }

    private Expr Resolve(Layout layout, Hram0Element element) => variables.TryGetValue(element.Name, out var variable)
        ? ResolveVariable(layout, element, variable)
        : ResolveOtherName(layout, element);

    private static Expr ResolveVariable(Layout layout, Hram0Element element, Variable variable)
    {
        if (element.Index >= variable.Size)
        {
            var last = Numerals.Decimal(variable.Size - 1);
            var message = $"'{element.Name}' has no element {Numerals.Decimal(element.Index)}; its last is {last}";
            return Refuse(layout, Rules.OutOfRange, element.Span, message);
        }

        if (!element.IsAddress)
        {
            return variable.ValueAt(element.Index);
        }

        if (variable.Address is not { } address)
        {
            var message = $"'{element.Name}' is a constant, so it has no address; declare it under DATA, or drop the &";
            return Refuse(layout, Rules.IllegalOperand, element.Span, message);
        }

        return address + new NumberExpr(element.Index);
    }

    /// <summary>A name that is no variable may be the input's, a label, or a symbol that is not defined here.</summary>
    private static Expr ResolveOtherName(Layout layout, Hram0Element element)
    {
        var name = element.Name;
        var isInput = element.IsAddress && name.Equals(Input, StringComparison.OrdinalIgnoreCase);
        var symbol = isInput ? InputAddress(layout) : layout.Bind(new NameExpr(name, element.Span));
        if (symbol is not PlaceExpr place)
        {
            return symbol;
        }

        if (place.Section.Kind == SectionKind.Code)
        {
            return Refuse(layout, Rules.IllegalOperand, element.Span, $"'{name}' labels code, so only brn and cal can use it");
        }

        if (!element.IsAddress)
        {
            var message = $"the input has no value until the program runs; put &{name}, and load from there";
            return Refuse(layout, Rules.IllegalOperand, element.Span, message);
        }

        return symbol + new NumberExpr(element.Index);
    }

    /// <summary>A variable, or with no address a constant.</summary>
    private sealed record Variable(Argument Name, long Size, Argument[] Values, PlaceExpr? Address)
    {
        public Expr ValueAt(long index) => index < Values.Length ? Values[index].Value : NumberExpr.Zero;
    }
}
