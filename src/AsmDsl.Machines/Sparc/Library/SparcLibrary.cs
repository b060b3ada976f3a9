using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// Links in what a program leaves undefined. Apart from <see cref="SparcRoutines"/>, a function is a leaf routine around one <c>.builtin</c>
/// instruction, whose number is the function's place in a table.
/// </summary>
internal abstract class SparcLibrary : LinkPolicy
{
    /// <summary>The number of the <c>.builtin</c> that stands in for an external that nothing defines.</summary>
    private const int StandIn = 0;

    /// <summary>Whether a C name may have an underscore before it.</summary>
    public bool AllowsUnderscore { get; init; }

    public static Service? ServiceFor(long number, SparcCpu cpu) => number == StandIn
        ? new Service("external routine", state => throw Missing(state, cpu)) { Writes = [cpu.O0, cpu.R[9], cpu.Fpu.F[0], cpu.Fpu.F[1]] }
        : Table.Functions.ElementAtOrDefault((int)number - 1)?.ServiceOn(cpu);

    public override IEnumerable<ObjectModule> Supply(Machine machine, IReadOnlyList<ObjectModule> modules, IReadOnlyCollection<string> undefined,
        DiagnosticBag diagnostics)
    {
        var (text, usesFiles, usesErrors) = (new StringBuilder(), false, false);
        foreach (var name in StableOrder.By(undefined, string.CompareOrdinal))
        {
            var plain = AllowsUnderscore && name is ['_', ..] && Table.NumberOf(name) is null ? name.Substring(1) : name;
            usesErrors |= plain is "errno" or "perror";
            if (plain == "errno")
            {
                text.Append($".global {name}\n{name} = {CErrors.Cell}\n");
                continue;
            }

            var (stream, number) = (Array.IndexOf(Table.Streams, plain), Table.NumberOf(plain));
            var body = SparcRoutines.Find(name) ?? SparcRoutines.Find(plain) ?? (number is { } known ? Leaf(known)
                : stream >= 0 ? FormattableString.Invariant($".word {CCall.FileArray} + {stream * CCall.FileSize}")
                : IsCalledExternal(modules, name) ? Leaf(StandIn)
                : null);
            usesFiles |= stream >= 0 || name == CCall.FileArray || (number is { } used && Table.Functions[used - 1].UsesFiles);
            text.Append(body is null ? string.Empty : $"{(stream >= 0 ? ".data" : ".text")}\n.global {name}\n{name}: {body}\n");
        }

        text.Append(usesFiles ? FormattableString.Invariant($".common {CCall.FileArray}, {CFiles.Most * CCall.FileSize}\n") : string.Empty);
        text.Append(usesErrors ? $".data\n.global {CErrors.Cell}\n{CErrors.Cell}: .word 0\n" : string.Empty);
        return text.Length == 0 ? [] : SourceParser.Assemble(machine, new SourceText("library", text.ToString()), diagnostics);
    }

    private static string Leaf(int number) => $".builtin {Numerals.Decimal(number)}; retl; nop";

    /// <summary>Whether some file declares a name external and some file jumps to it. Missing data gets no stand-in, since reading it could not fault.</summary>
    private static bool IsCalledExternal(IReadOnlyList<ObjectModule> modules, string name) =>
        modules.Any(module => module.Symbols.Find(name)?.Visibility == Visibility.Imported)
        && modules.SelectMany(module => module.Fixups).SelectMany(fixup => fixup.Fields)
            .Any(field => field is { Operand: RelativeOperand, Argument.Payload: SymbolExpr target } && target.Symbol.Name == name);

    private static MachineFault Missing(IMachineState state, SparcCpu cpu) => new(
        FaultKind.UnhandledTrap,
        $"'{state.Image.LabelBefore(cpu.Code, state.Pc)?.Name}' is declared with .extern, but nothing defines it; link the file that does, or stub it in the test");

    // Apart, so that only a program with undefined names pays for it.
    private static class Table
    {
        public static readonly CFunction[] Functions = [.. CStdio.Functions(), .. CStrings.Functions(), .. CStdlib.Functions()];
        public static readonly string[] Streams = ["stdin", "stdout", "stderr"];

        // glibc's headers give the scanf and strtol families a prefix.
        public static int? NumberOf(string name) =>
            name.Replace("__isoc99_", string.Empty).Replace("__isoc23_", string.Empty) is var plain
            && Array.FindIndex(Functions, function => function.Name == plain) is >= 0 and var index ? index + 1 : null;
    }
}
