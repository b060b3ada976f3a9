using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>What the directives of assemblers with named modules have in common.</summary>
internal static class ModuleDirectives
{
    public static void Declare(Layout layout, Argument names, Visibility visibility)
    {
        foreach (var item in names.Items)
        {
            layout.Symbols.Declare(item.Name, visibility, item.Span);
        }
    }

    /// <summary>
    /// Clears the way for the directive that starts a module, or returns false if it comes too late. Only definitions of constants
    /// may come before it. One that uses a name has started the default section, which is dropped here.
    /// </summary>
    public static bool TryStart(Layout layout)
    {
        var module = layout.Module;
        var isEmpty = module is { Name: null, Fixups: [], Sections: [] or [{ Length: 0, Origin: null }] };
        if (!isEmpty || module.Symbols.All.Any(symbol => symbol.Value is { } value && Relocation.Of(value).Places.Length > 0))
        {
            return false;
        }

        module.Sections.Clear();
        return true;
    }

    /// <summary>Ends the source at a directive. Nothing after it is read.</summary>
    public static void End(Layout layout, Statement statement)
    {
        layout.HasEnded = true;
        layout.Module.End = statement.Span;
    }

    /// <summary>Reports a label on the line of a directive that takes none.</summary>
    public static void RefuseLabel(Layout layout, Statement statement, Rule rule)
    {
        if (statement.Span.Origin is not SourceText source)
        {
            return;
        }

        var lineStart = source.Line(source.LineAt(statement.Span.Start)).Start;
        var label = source.Text.Substring(lineStart, statement.Span.Start - lineStart).Trim();
        if (label.Length > 0)
        {
            var span = new SourceSpan(source, source.Text.IndexOf(label, lineStart, StringComparison.Ordinal), label.Length);
            layout.Diagnostics.Report(rule, span, $"{statement.Form.Mnemonic} takes no label; remove '{label}'");
        }
    }

    /// <summary>A value that may use only symbols defined already, or <see cref="Expr.Unknown"/> once a later one is reported.</summary>
    public static Expr RequireEarlier(Layout layout, Statement statement, Argument value)
    {
        if (Relocation.Of(value.Value).Externals is not [var (symbol, _), ..])
        {
            return value.Value;
        }

        var isImported = symbol.Visibility == Visibility.Imported;
        var reason = isImported ? "is external; use it directly" : "is not defined yet; define it further up";
        layout.Diagnostics.Report(
            isImported ? Rules.IllegalOperand : Rules.UndefinedSymbol,
            value.Span,
            $"{statement.Form.Mnemonic} needs a value that is known here, and '{symbol.Name}' {reason}");
        return Expr.Unknown;
    }

    /// <summary>Checks a value that fills no cells against an operand's range, once the value is known.</summary>
    public static void Check(Layout layout, Statement statement, ValueOperand operand, Argument value)
    {
        var section = layout.Section;
        layout.Module.Fixups.Add(new FieldFixup(section, section.Position, operand, value, statement.Form.Mnemonic, patches: false));
    }

    /// <summary>Exports a finished module's name as its first address, unless the module has given the name another meaning.</summary>
    public static void ExportName(ObjectModule module)
    {
        if (module is not { Name: { } name, Sections: [var first, ..] })
        {
            return;
        }

        var mention = module.Symbols.Find(name);
        if (mention is { Value: not null } or { Visibility: Visibility.Imported })
        {
            return;
        }

        // A name that its own module never mentions gives way to another module's symbol.
        var visibility = mention is null ? Visibility.Weak : Visibility.Exported;
        module.Symbols.Define(name, new PlaceExpr(first, 0), first.Span);
        module.Symbols.Declare(name, visibility, first.Span);
    }
}
