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

    private static readonly ValueOperand Word = new("value", 64, long.MinValue, long.MaxValue, "an initial value") { IsUnbounded = true };

    private readonly Dictionary<string, Variable> variables = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(Hram0Element Element, Symbol Value)> uses = [];

    public static void AddDirectives(InstructionSet set)
    {
        var (name, size, values) = (new NameOperand("name", "the name"), ValueOperand.Any("size", "the number of words"), new ListOperand("values", Word));
        foreach (var (directive, summary) in new[] { (Data, "Declares static data, which is zero where no value is given."), (Constant, "Names values that take no memory.") })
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
        set.Directive(".input", $"{input}", "Names the address of the input, which follows the static data.", (layout, s) => NameInput(layout, s[input].Name, s[input].Span));
    }

    /// <summary>Adds words to the data segment.</summary>
    public static void Emit(Layout layout, Argument? name, long size, Argument[] values)
    {
        var code = layout.Section;
        layout.UseSection("data", SectionKind.Data);
        if (name is { } label)
        {
            layout.DefineLabel(label.Name, label.Span);
        }

        Array.ForEach(values, value => layout.EmitValue(Word, value));
        layout.Reserve(size - values.Length);
        layout.UseSection(code);
    }

    /// <summary>Stands for an element until every declaration has been seen.</summary>
    public Expr Use(Hram0Element element)
    {
        var value = new Symbol(element.Name) { IsAnonymous = true, Span = element.Span };
        uses.Add((element, value));
        return new SymbolExpr(value, element.Span);
    }

    public void ResolveUses(Layout layout)
    {
        if (uses.Find(use => use.Element.IsAddress && variables.Comparer.Equals(use.Element.Name, Input)).Element is { } first && layout.Symbols.Find(Input)?.Value is null)
        {
            NameInput(layout, Input, first.Span);
        }

        foreach (var (element, value) in uses)
        {
            value.Value = Resolve(layout, element);
        }
    }

    // The input follows the data of every file, which is where the linker puts an empty section of zeros.
    private static void NameInput(Layout layout, string name, SourceSpan span)
    {
        var code = layout.Section;
        layout.UseSection("input", SectionKind.Zeroed);
        layout.DefineLabel(name, span);
        layout.UseSection(code);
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

        if (values.Length > size)
        {
            Refuse(layout, Rules.OutOfRange, values[size.Value].Span, $"'{name.Name}' has a size of {Numerals.Decimal(size.Value)}, but {values.Length} values; raise its size");
        }

        var length = Math.Max(size ?? 1, values.Length);
        variables[name.Name] = new Variable(length, values, takesMemory);
        if (takesMemory)
        {
            Emit(layout, name, length, values);
        }
        else
        {
            layout.Symbols.Define(name.Name, values is [var first, ..] ? first.Value : NumberExpr.Zero, name.Span);
        }
    }

    private Expr Resolve(Layout layout, Hram0Element element)
    {
        var (name, index, span) = (element.Name, element.Index, element.Span);
        var symbol = layout.Bind(new NameExpr(name, span));
        if (!variables.TryGetValue(name, out var variable))
        {
            return symbol is not PlaceExpr place ? symbol
                : place.Section.Kind == SectionKind.Code ? Refuse(layout, Rules.IllegalOperand, span, $"'{name}' is the label of an instruction, so only brn and cal can use it")
                : element.IsAddress ? symbol + new NumberExpr(index)
                : Refuse(layout, Rules.IllegalOperand, span, $"the input has no value until the program runs; put &{name}, and load from there");
        }

        return index >= variable.Size
            ? Refuse(layout, Rules.OutOfRange, span, $"'{name}' has no element {Numerals.Decimal(index)}; its elements are 0 to {Numerals.Decimal(variable.Size - 1)}")
            : !element.IsAddress ? index < variable.Values.Length ? variable.Values[index].Value : NumberExpr.Zero
            : variable.TakesMemory ? symbol + new NumberExpr(index)
            : Refuse(layout, Rules.IllegalOperand, span, $"'{name}' is a constant, so it has no address; declare it under DATA, or drop the &");
    }

    private sealed record Variable(long Size, Argument[] Values, bool TakesMemory);
}
