using System.Text;
using AsmDsl.Analysis;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Renames a name in every program that shares it.</summary>
/// <remarks>
/// The plain mistakes get a reason of their own. A dialect has many more ways to misread a name, as a number or a macro's parameter for
/// instance. So the renamed text is assembled as well, and must give the same cells with no more errors.
/// </remarks>
internal sealed class Rename(Workspace workspace)
{
    public static object? Prepare(Cursor cursor)
    {
        if (cursor.Name is not { } name)
        {
            return null;
        }

        RequireDefinition(name);
        return new { cursor.Token!.Range, Placeholder = cursor.Token.Text };
    }

    public object Apply(Cursor cursor, string spelling)
    {
        var name = cursor.Name ?? throw Refusal.Because("there is no label, constant or macro here to rename");
        RequireDefinition(name);
        var everywhere = workspace.Everywhere(name);
        if ((ProblemWithSpelling(name, spelling) ?? everywhere.Select(same => Clash(same, spelling)).Max()) is { } problem)
        {
            throw Refusal.Because(problem);
        }

        var tokens = Navigation.TokensOf(everywhere);
        var edited = tokens.GroupBy(token => token.File.Path).Select(file => Edit([.. file], spelling)).ToList();
        foreach (var program in everywhere.Select(same => same.Program).Distinct())
        {
            RequireSameProgram(program, edited, spelling);
        }

        return QuickFixes.EditOf(tokens.Select(token => new TextChange(token.Span, spelling)), workspace.Files);
    }

    private static void RequireDefinition(Name name)
    {
        if (name.Definition is null)
        {
            throw Refusal.Because($"'{name.Text}' is not defined in this program's own files, so it cannot be renamed");
        }
    }

    private static string? ProblemWithSpelling(Name name, string spelling)
    {
        var machine = name.Program.Machine;
        var dialect = machine.Dialect;
        if (name.IsNumeric)
        {
            return spelling.Length > 0 && spelling.All(char.IsAsciiDigit) ? null : "a numeric label can only be given another number";
        }

        if (spelling.Length == 0 || !dialect.IsNameStart(spelling[0]) || !spelling.Skip(1).All(dialect.IsNamePart))
        {
            return $"'{spelling}' is not a name on {machine.Id}";
        }

        var isMnemonic = machine.Instructions.Find(spelling) is not null
            || dialect.TextDirectiveNames.Contains(spelling, StringComparer.OrdinalIgnoreCase);
        var isSymbol = name.Kind == NameKind.Symbol;
        return spelling switch
        {
            _ when isMnemonic && (!isSymbol || dialect.HasBareLabels) => $"'{spelling}' is an instruction or directive of {machine.Id}",
            _ when IsRegister(machine, spelling) => $"'{spelling}' is a register",
            _ when isSymbol && dialect.IsScopedLabel(spelling) != dialect.IsScopedLabel(name.Text) =>
                $"'{spelling}' and '{name.Text}' do not have the same scope; only one of them is a local label",
            _ => isSymbol ? dialect.CheckLabel(spelling) : null,
        };
    }

    private static bool IsRegister(Machine machine, string spelling) =>
        RegisterNames.OperandClassesOf(machine).Any(registers => registers.Find(spelling, 0, spelling.Length) is not null);

    private static string? Clash(Name name, string spelling)
    {
        var index = name.Program.Names;
        var comparer = name.Program.Machine.Dialect.SymbolComparer;
        var namesakes = index.All.Where(other => other != name && comparer.Equals(other.Text, spelling) && !name.IsNumeric);
        var rival = namesakes.FirstOrDefault(other => AreRivals(name, other, spelling));
        return rival switch
        {
            null => null,
            { Definition: { } taken } =>
                $"'{spelling}' is already defined in {Path.GetFileName(taken.File.Path)}, line {Numerals.Decimal(taken.Line)}",
            _ => $"'{spelling}' is already used in this program",
        };
    }

    /// <summary>Whether two names could be taken for each other somewhere, if they were spelled alike.</summary>
    private static bool AreRivals(Name name, Name other, string spelling)
    {
        if (name.Kind is NameKind.Parameter or NameKind.MacroLabel)
        {
            var home = name.Definition!;
            return other.Tokens.Exists(token => token.File == home.File && home.File.AreInOneBlock(home.Start, token.Start));
        }

        if (name.Symbol is null || other.Symbol is null)
        {
            return other.Kind is not (NameKind.Parameter or NameKind.MacroLabel);
        }

        var areBothExported =
            name.Symbol.Visibility != Assembling.Visibility.Local && other.Symbol.Visibility != Assembling.Visibility.Local;
        return areBothExported || name.Tokens.Exists(token => name.Program.Names.LookupAt(token.File, token.End)(spelling) == other);
    }

    private static AssemblySource Edit(List<Token> tokens, string spelling)
    {
        var text = new StringBuilder(tokens[0].File.Text.Text);
        foreach (var token in Enumerable.Reverse(tokens))
        {
            text.Remove(token.Start, token.End - token.Start).Insert(token.Start, spelling);
        }

        return AssemblySource.FromText(tokens[0].File.Path, text.ToString());
    }

    private static bool HaveSameCells(Image before, Image after) =>
        before.Segments.Count == after.Segments.Count && before.Segments.Zip(after.Segments).All(pair => AreEqual(pair.First, pair.Second));

    private static bool AreEqual(Segment before, Segment after)
    {
        var isEqual = before.Address == after.Address && before.Length == after.Length;
        for (var cell = 0L; isEqual && cell < Math.Min(before.Length, Limits.ImageBytes); cell++)
        {
            isEqual = before.Cells[cell] == after.Cells[cell];
        }

        return isEqual;
    }

    private void RequireSameProgram(ProgramSnapshot before, List<AssemblySource> edited, string spelling)
    {
        var parts = before.Plan.Parts.Select(part => edited.Find(source => source.Name == part.Name) ?? part).ToList();
        var includes = workspace.Surroundings.IncludesFor(parts[0].Name, edited);
        var after = new ProgramSnapshot(before.Machine, before.Plan with { Parts = parts }, includes);
        if (after.Errors.Count > before.Errors.Count)
        {
            var added =
                after.Errors.Find(error => !before.Errors.Exists(old => old.Location.Line == error.Location.Line)) ?? after.Errors[0];
            var line = Numerals.Decimal(added.Location.Line);
            throw Refusal.Because($"with the name '{spelling}', line {line} would be wrong: {added.Message}");
        }

        if (before.Program.Image.Entry != after.Program.Image.Entry)
        {
            throw Refusal.Because($"with the name '{spelling}', the program would not start where it does now");
        }

        if (!HaveSameCells(before.Program.Image, after.Program.Image))
        {
            throw Refusal.Because($"with the name '{spelling}', the program would assemble to other code");
        }
    }
}
