using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>What one file gives to other files and needs from them, and how well a machine reads it.</summary>
internal sealed class FileSummary
{
    /// <summary>So many mistakes are more than a slip of the fingers.</summary>
    private const int ManyErrors = 3;

    private readonly int errors;
    private readonly int instructions;
    private readonly bool hasWideRegisters;

    public FileSummary(Machine machine, AssemblySource source, IncludeLog includes)
    {
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var modules = source.Load(machine, diagnostics, includes, CancellationToken.None);
        var symbols = modules.SelectMany(module => module.Symbols.All).ToList();
        var exported = symbols.FindAll(symbol => symbol is { Value: not null, Visibility: Visibility.Exported or Visibility.Weak });
        var wanted = symbols.Where(symbol => symbol.Value is null)
            .Where(symbol => symbol.Visibility == Visibility.Imported || machine.Dialect.ImportsImplicitly);
        var comparer = machine.Dialect.SymbolComparer;
        Exports = exported.Select(symbol => symbol.Name).ToHashSet(comparer);
        StrongExports = exported.Where(symbol => symbol.Visibility != Visibility.Weak).Select(symbol => symbol.Name).ToHashSet(comparer);
        Imports = wanted.Select(symbol => symbol.Name).Except(Exports, comparer).ToHashSet(comparer);
        Includes = includes.Paths.ToHashSet(FilePaths.Comparer);
        HasEntry = modules.Any(module => module.IsMain) || symbols.Exists(symbol => IsEntry(symbol, machine));

        var placements = modules.SelectMany(module => module.Placements).ToList();
        instructions = placements.Count(placement => placement.Kind == ContentKind.Instruction);
        var unread = placements.Count(placement => placement.Kind == ContentKind.Unknown);
        hasWideRegisters = placements.Exists(placement => placement.Kind == ContentKind.Unknown && NamesWideRegister(placement, machine));
        errors = Math.Max(unread, diagnostics.Sorted().Count(found => found.Severity == AssemblySeverity.Error));
    }

    public HashSet<string> Exports { get; }

    /// <summary>The exports that no other file of a program may have too.</summary>
    public HashSet<string> StrongExports { get; }

    public HashSet<string> Imports { get; }

    public HashSet<string> Includes { get; }

    public bool HasEntry { get; }

    /// <summary>
    /// Whether the machine reads most of the instructions. Directives do not count, because GNU's are the same for every processor.
    /// </summary>
    public bool IsMostlyUnderstood => !hasWideRegisters && (errors * 2 <= instructions || (errors == 1 && instructions > 0));

    public bool IsForeign => errors >= ManyErrors && errors > instructions;

    public bool ClashesWith(FileSummary other) => StrongExports.Overlaps(other.StrongExports) || (HasEntry && other.HasEntry);

    /// <summary>
    /// Whether the first operand is a register such as <c>x0</c> or <c>w1</c> that the machine lacks. 64-bit ARM has so many mnemonics in
    /// common with other machines that only this shows a short file to be for it.
    /// </summary>
    private static bool NamesWideRegister(Placement placement, Machine machine)
    {
        var operands = placement.Span.Origin is SourceText source ? source.Text.AsSpan(placement.Span.End).TrimStart(" \t") : [];
        var first = operands is ['x' or 'X' or 'w' or 'W', ..] ? operands[..Math.Min(operands.Length, 4)].ToString().Split(',') : [];
        return first is [[_, _, ..] name, _, ..] && name[1..].All(char.IsAsciiDigit) && RegisterNames.Find(machine, name) is null;
    }

    private static bool IsEntry(Symbol symbol, Machine machine) =>
        symbol.Value is not null && machine.Linking.EntryNames.Contains(symbol.Name);
}
