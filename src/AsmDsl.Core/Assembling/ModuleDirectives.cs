using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>What the directives of assemblers with named modules have in common.</summary>
internal static class ModuleDirectives
{
    public static void Declare(Layout layout, Argument names, Visibility visibility) =>
        names.Items.ForEach(item => layout.Symbols.Declare(item.Name, visibility, item.Span));

    /// <summary>Reports a label on the line of a directive that takes none.</summary>
    public static void RefuseLabel(Layout layout, Statement statement, Rule rule)
    {
        if (statement.Span.Origin is not SourceText source)
        {
            return;
        }

        var lineStart = source.Line(source.LineAt(statement.Span.Start)).Start;
        if (source.Text.Substring(lineStart, statement.Span.Start - lineStart).Trim() is { Length: > 0 } label)
        {
            var span = new SourceSpan(source, source.Text.IndexOf(label, lineStart, StringComparison.Ordinal), label.Length);
            layout.Diagnostics.Report(rule, span, $"{statement.Form.Mnemonic} takes no label; remove '{label}'");
        }
    }

    /// <summary>A value that may use only symbols which are defined already, or <see cref="Expr.Unknown"/> once that is reported.</summary>
    public static Expr RequireEarlier(Layout layout, Statement statement, Argument value)
    {
        if (Relocation.Of(value.Value).Externals is not [var (symbol, _), ..])
        {
            return value.Value;
        }

        var (rule, why) = symbol.Visibility == Visibility.Imported
            ? (Rules.IllegalOperand, "is external; use it directly")
            : (Rules.UndefinedSymbol, "is not defined yet; define it further up");
        layout.Diagnostics.Report(rule, value.Span, $"{statement.Form.Mnemonic} needs a value that is known here, and '{symbol.Name}' {why}");
        return Expr.Unknown;
    }

    /// <summary>Has a value that fills no cells checked, once it is known.</summary>
    public static void Check(Layout layout, Statement statement, ValueOperand operand, Argument value) =>
        layout.Module.Fixups.Add(new FieldFixup(layout.Section, layout.Section.Position, operand, value, statement.Form.Mnemonic, patches: false));

    /// <summary>Lets a finished module's name stand for its first address everywhere, unless the module has given the name another meaning.</summary>
    public static void ExportName(ObjectModule module)
    {
        if (module is not { Name: { } name, Sections: [var first, ..] }
            || module.Symbols.Find(name) is { Value: not null } or { Visibility: Visibility.Imported })
        {
            return;
        }

        // A name that its own module never mentions gives way to another module's symbol.
        var visibility = module.Symbols.Find(name) is null ? Visibility.Weak : Visibility.Exported;
        module.Symbols.Define(name, new PlaceExpr(first, 0), first.Span);
        module.Symbols.Declare(name, visibility, first.Span);
    }
}
