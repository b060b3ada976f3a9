using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>The variables and constants of one program. A name stands for the first value, and <c>&amp;name</c> for the address.</summary>
internal sealed class Hram0Variables
{
    public const string Data = ".data", Constant = ".constant", Words = ".words";

    private const string Input = "x";
    private const long MostWords = Limits.ImageBytes / 8;

    private static readonly Hram0Constant Word = new();

    private readonly Dictionary<string, Variable> variables = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(Hram0Element Element, Symbol Value)> uses = [];

    public static void AddDirectives(InstructionSet set)
    {
        var (name, size, values) = (new NameOperand("name", "the name"), ValueOperand.Any("size", "the number of words"), new ListOperand("values", Word));
        (string, string)[] kinds = [(Data, "Declares static data, which is zero where no value is given."), (Constant, "Names values that take no memory.")];
        foreach (var (directive, summary) in kinds)
        {
            void Declare(Layout layout, Statement s, Argument[] items) =>
                layout.State<Hram0Variables>().Declare(layout, s[name], layout.Constant(s[size], 1, MostWords, "size"), items, directive == Data);

            Form[] forms =
            [
                set.Directive(directive, $"{name}, {size}", summary, (layout, s) => Declare(layout, s, [])),
                set.Directive(directive, $"{name}, {size}, {values}", summary, (layout, s) => Declare(layout, s, s[values].Items)),
            ];
            Array.ForEach(directive == Constant ? forms : [], form => form.TextOnly());
        }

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

    private static Expr Refuse(Layout layout, Rule rule, SourceSpan span, string message)
    {
        layout.Diagnostics.Report(rule, span, message);
        return Expr.Unknown;
    }

    private void Declare(Layout layout, Argument name, long? size, Argument[] values, bool takesMemory)
    {
        if (layout.Machine.Dialect.CheckLabel(name.Name) is { } reason)
        {
            Refuse(layout, Rules.Syntax, name.Span, reason);
        }

        if (variables.TryGetValue(name.Name, out var first))
        {
            Refuse(layout, Rules.DuplicateSymbol, name.Span, $"'{name.Name}' is already defined at {first.Name.Span.Location}; rename one of them");
        }

        if (values.Length > size)
        {
            var message = $"'{name.Name}' has a size of {Numerals.Decimal(size.Value)}, but {values.Length} values; raise its size";
            Refuse(layout, Rules.OutOfRange, values[size.Value].Span, message);
        }

        var length = Math.Max(size ?? 1, values.Length);
        variables[name.Name] = first ?? new Variable(name, size is null ? MostWords : length, values, takesMemory ? Emit(layout, length, values) : null);
    }

    private Expr Resolve(Layout layout, Hram0Element element)
    {
        var (name, index, span) = (element.Name, element.Index, element.Span);
        if (variables.TryGetValue(name, out var variable))
        {
            return index >= variable.Size
                ? Refuse(layout, Rules.OutOfRange, span, $"'{name}' has no element {Numerals.Decimal(index)}; its last is {Numerals.Decimal(variable.Size - 1)}")
                : !element.IsAddress ? variable.ValueAt(index)
                : variable.Address is { } address ? address + new NumberExpr(index)
                : Refuse(layout, Rules.IllegalOperand, span, $"'{name}' is a constant, so it has no address; declare it under DATA, or drop the &");
        }

        var symbol = element.IsAddress && variables.Comparer.Equals(name, Input) ? InputAddress(layout) : layout.Bind(new NameExpr(name, span));
        return symbol is not PlaceExpr place ? symbol
            : place.Section.Kind == SectionKind.Code ? Refuse(layout, Rules.IllegalOperand, span, $"'{name}' labels code, so only brn and cal can use it")
            : element.IsAddress ? symbol + new NumberExpr(index)
            : Refuse(layout, Rules.IllegalOperand, span, $"the input has no value until the program runs; put &{name}, and load from there");
    }

    /// <summary>A variable, or with no address a constant.</summary>
    private sealed record Variable(Argument Name, long Size, Argument[] Values, PlaceExpr? Address)
    {
        public Expr ValueAt(long index) => index < Values.Length ? Values[index].Value : NumberExpr.Zero;
    }
}
