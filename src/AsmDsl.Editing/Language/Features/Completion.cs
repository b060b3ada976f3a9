using System.Text.RegularExpressions;
using AsmDsl.Analysis;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>
/// Lists what may be typed at a place: mnemonics at the start of a statement, and registers and names among its operands.
/// </summary>
internal static partial class Completion
{
    // The protocol's kinds of item.
    private const int Method = 2, Function = 3, Field = 5, Variable = 6, Module = 9, Keyword = 14, Constant = 21;

    private static readonly (string Word, string Summary)[] Annotations =
    [
        ("@machine", "Names the machine, and makes the file a C# class."),
        ("@class", "Names the class. Files with the same name are linked."),
        ("@routine", "Makes the next label a method with this signature."),
        ("@data", "Makes the next label a property of this type."),
    ];

    /// <summary>Annotations and machine ids, which are needed before a file has a machine. Null if none is being typed.</summary>
    public static List<Item>? InAnnotation(SourceText text, int offset, IEnumerable<Machine> machines)
    {
        var lineStart = text.Line(text.LineAt(offset)).Start;
        var match = Annotation().Match(text.Text[lineStart..offset]);
        if (!match.Success)
        {
            return null;
        }

        var range = TextRange.Of(text, lineStart + match.Groups["typed"].Index, offset);
        return match.Groups["machine"].Success
            ? [.. machines.Select(machine => new Item(machine.Id, Module, machine.Summary, range))]
            : [.. Annotations.Select(annotation => new Item(annotation.Word, Keyword, annotation.Summary, range))];
    }

    public static List<Item> At(Cursor cursor)
    {
        if (cursor.Prose is not null)
        {
            return [];
        }

        var items = cursor.Mnemonic is null ? Mnemonics(cursor) : Operands(cursor);
        return [.. items.DistinctBy(item => item.Label)];
    }

    [GeneratedRegex(@"^\s*[;!#*/.|@]+\s*(?:(?<machine>@machine\s+)(?<typed>[\w-]*)|(?<typed>@\w*))$", RegexOptions.IgnoreCase)]
    private static partial Regex Annotation();

    /// <summary>The word so far, which an item replaces. Editors disagree on whether a dot or a prefix is part of a word.</summary>
    private static TextRange Typed(Cursor cursor, Func<char, bool> isPart)
    {
        var start = cursor.Offset;
        while (start > cursor.LineStart && isPart(cursor.File.Text.Text[start - 1]))
        {
            start--;
        }

        return TextRange.Of(cursor.File.Text, start, cursor.Offset);
    }

    private static IEnumerable<Item> Mnemonics(Cursor cursor)
    {
        var dialect = cursor.Machine.Dialect;
        var range = Typed(cursor, c => dialect.IsMnemonicPart(c, isFirst: true) || dialect.IsMnemonicPart(c, isFirst: false));
        foreach (var macro in cursor.Program.Names.All.Where(name => name.Kind == NameKind.Macro))
        {
            yield return new Item(macro.Text, Method, "macro", range);
        }

        foreach (var mnemonic in cursor.Machine.Instructions.Mnemonics.Order(StringComparer.Ordinal))
        {
            var form = cursor.Machine.Instructions.Find(mnemonic)![0];
            var kind = form.Kind == FormKind.Directive ? Keyword : Function;
            yield return new Item(mnemonic, kind, form.ToString(), range) { Documentation = form.Summary };
        }

        foreach (var directive in dialect.TextDirectiveNames.Order(StringComparer.Ordinal))
        {
            yield return new Item(directive, Keyword, "directive", range);
        }
    }

    private static IEnumerable<Item> Operands(Cursor cursor)
    {
        var machine = cursor.Machine;
        var dialect = machine.Dialect;
        var registers = RegisterNames.SpellingsOf(machine).Where(spelling => spelling.Register.Role != RegisterRole.Flag).ToList();
        var prefixes = registers.Select(spelling => spelling.Name[0]).Where(dialect.RegisterPrefixes.Contains).ToHashSet();
        var nameRange = Typed(cursor, c => dialect.IsNamePart(c) || dialect.IsNameStart(c));
        var registerRange = Typed(cursor, c => dialect.IsNamePart(c) || prefixes.Contains(c));
        var lookup = cursor.Program.Names.LookupAt(cursor.File, cursor.Offset);
        foreach (var name in cursor.Program.Names.All.Where(name => IsVisible(cursor, name, lookup)))
        {
            var kind = name switch
            {
                { IsCode: true } => Function,
                { IsLabel: true } => Field,
                _ => Constant,
            };
            yield return new Item(name.Definition?.Text ?? name.Text, kind, Hover.Summarize(name), nameRange);
        }

        var link = new Locations(machine).Link;
        foreach (var (spelling, register) in registers)
        {
            yield return new Item(spelling, Variable, RegisterRoles.RoleOf(machine, register, link), registerRange);
        }
    }

    private static bool IsVisible(Cursor cursor, Name name, Func<string, Name?> lookup)
    {
        if (name.Symbol is not { } symbol)
        {
            return name.Kind == NameKind.Substitution || (name.Kind != NameKind.Macro && IsInSameBlock(cursor, name.Definition!));
        }

        if (symbol.Value is null || symbol.IsAnonymous || name.Tokens.Count == 0)
        {
            return false;
        }

        var isExported = symbol.Visibility != Assembling.Visibility.Local;
        return isExported || lookup(name.Text) == name;
    }

    private static bool IsInSameBlock(Cursor cursor, Token definition) =>
        definition.File == cursor.File && cursor.File.AreInOneBlock(definition.Start, cursor.Offset);

    /// <summary>The protocol's <c>CompletionItem</c>.</summary>
    internal sealed class Item(string label, int kind, string detail, TextRange range)
    {
        public string Label { get; } = label;

        public int Kind { get; } = kind;

        public string Detail { get; } = detail;

        public string? Documentation { get; init; }

        public TextEdit TextEdit { get; } = new(range, label);
    }
}
