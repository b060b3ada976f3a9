using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>
/// Links in what a program leaves undefined, as source in GNU syntax. A C function is a leaf routine around one built-in instruction,
/// which holds the function's number and runs it in C#.
/// </summary>
/// <remarks>
/// A 32-bit machine gets the library by supplying its own facts: a <see cref="CConvention"/>, a <see cref="CProcess"/> as its environment,
/// a subclass of this as its link policy, and an instruction that calls <see cref="ServiceFor"/>. Byte order comes from its data space.
/// </remarks>
internal abstract class CLibrary : LinkPolicy
{
    /// <summary>The number of the built-in that stands in for an external that nothing defines.</summary>
    private const int StandIn = 0;

    /// <summary>Whether a C name may have an underscore before it.</summary>
    public bool AllowsUnderscore { get; init; }

    /// <summary>The data starts at a multiple of this, on a page of its own.</summary>
    public int DataPage { get; init; } = 8;

    /// <summary>What the built-in instruction with a number does, or null if no function has that number.</summary>
    public static Service? ServiceFor(long number, CConvention convention) => number == StandIn
        ? new Service("external routine", state => throw Missing(state)) { Writes = convention.ResultRegisters }
        : Table.Functions.ElementAtOrDefault((int)number - 1)?.ServiceFor(convention);

    /// <summary>The number of a function's built-in instruction, or null if there is no such function.</summary>
    public static int? NumberOf(string name)
    {
        // glibc's headers give the scanf and strtol families a prefix.
        var plain = name.Replace("__isoc99_", string.Empty).Replace("__isoc23_", string.Empty);
        var index = Array.FindIndex(Table.Functions, function => function.Name == plain);
        return index < 0 ? null : index + 1;
    }

    /// <summary>For an executable: warns of the first call of each routine whose first word is a built-in instruction.</summary>
    public static void WarnOfBuiltins(LinkedProgram program, DiagnosticBag diagnostics, Func<ulong, bool> isBuiltin)
    {
        var reported = new HashSet<string>();
        foreach (var (operand, argument) in program.Modules.SelectMany(module => module.Fixups).SelectMany(fixup => fixup.Fields))
        {
            if (operand is not RelativeOperand || argument.Payload is not SymbolExpr { Symbol.Name: var name })
            {
                continue;
            }

            if (FirstWordOf(program.Image, name) is { } word && isBuiltin(word) && reported.Add(name))
            {
                diagnostics.Report(Rules.MisleadingSource, argument.Span,
                    $"'{name}' is built into the simulator, so this executable runs only there; "
                    + "for other systems, link an object file with their library");
            }
        }
    }

    public override IEnumerable<ObjectModule> Supply(
        Machine machine, IReadOnlyList<ObjectModule> modules, IReadOnlyCollection<string> undefined, DiagnosticBag diagnostics)
    {
        // Loading the code that writes a library makes a short run about 2% longer.
        var startUp = new CStartUp(modules);
        return undefined.Count == 0 && !startUp.HasRoutines ? [] : AssembleLibrary(machine, modules, undefined, startUp, diagnostics);
    }

    private IEnumerable<ObjectModule> AssembleLibrary(
        Machine machine,
        IReadOnlyList<ObjectModule> modules,
        IReadOnlyCollection<string> undefined,
        CStartUp startUp,
        DiagnosticBag diagnostics)
    {
        var hasHandlers = startUp.HasRoutines || undefined.Any(name => CNameOf(name) == "atexit");
        var text = new StringBuilder();
        foreach (var name in undefined.OrderBy(name => name, StringComparer.Ordinal))
        {
            text.Append(hasHandlers && CNameOf(name) == "exit" ? Export(".text", name, ExitRoutine()) : Define(name, machine, modules));
        }

        if (undefined.Any(UsesFiles))
        {
            text.Append($".comm {CCall.FileArray}, {Numerals.Decimal(FileTable.Most * CCall.FileSize)}\n");
        }

        foreach (var storage in undefined.Select(StorageOf).OfType<string>().Distinct().OrderBy(source => source, StringComparer.Ordinal))
        {
            text.Append(storage).Append('\n');
        }

        var main = hasHandlers ? FindMain(modules) : null;
        if (main is not null)
        {
            text.Append(Export(".text", CStartUp.Entry, StartRoutine(startUp, "__main")));
        }

        var library = text.Length == 0 ? [] : SourceParser.Assemble(machine, new SourceText("library", text.ToString()), diagnostics);
        if (main is not null)
        {
            library[0].Symbols.Define("__main", main.Value!, default);
            startUp.Attach(library[0]);
        }

        return library;
    }

    protected override long NextAddress(Section section, Section? previous, long next)
    {
        var startsData = previous?.Kind < SectionKind.Data && section.Kind >= SectionKind.Data;
        var alignment = section.Kind == SectionKind.Code ? 4 : 8;
        return Bits.AlignUp(next, startsData ? DataPage : alignment);
    }

    /// <summary>The source of a leaf routine that is a C function.</summary>
    protected string BuiltinRoutine(string name) => BuiltinRoutine(NumberOf(name)!.Value);

    /// <summary>The source of code that runs the constructors, gives atexit the destructors, calls main, and exits.</summary>
    protected abstract string StartRoutine(CStartUp startUp, string main);

    /// <summary>The source of an <c>exit</c> that first calls each routine that <c>__next_exit_handler</c> gives, up to a zero.</summary>
    protected abstract string ExitRoutine();

    /// <summary>The source of a leaf routine that runs the built-in instruction with a number.</summary>
    protected abstract string BuiltinRoutine(int number);

    /// <summary>The source of a leaf routine that returns the address of a label.</summary>
    protected abstract string AddressRoutine(string label);

    /// <summary>The source of a routine that is ordinary code, or null. <c>qsort</c> must be one, since it calls back.</summary>
    protected abstract string? FindRoutine(string name);

    private static ulong? FirstWordOf(Image image, string name) =>
        image.FindSymbol(name) is { Space: { } space, Value: var address } && image.SegmentAt(space, (ulong)address) is { } segment
            ? segment.Cells.Read(address - (long)segment.Address, 4)
            : null;

    private static string Export(string section, string name, string body) => $"{section}\n.global {name}\n{name}: {body}\n";

    private static int? DescriptorOf(string stream) => stream switch { "stdin" => 0, "stdout" => 1, "stderr" => 2, _ => null };

    /// <summary>
    /// Whether some file declares a name external and some file jumps to it.
    /// Missing data gets no stand-in, since reading it could not fault.
    /// </summary>
    private static bool IsCalledExternal(IReadOnlyList<ObjectModule> modules, string name)
    {
        var isDeclared = modules.Any(module => module.Symbols.Find(name)?.Visibility == Visibility.Imported);
        var fields = modules.SelectMany(module => module.Fixups).SelectMany(fixup => fixup.Fields);
        return isDeclared && fields.Any(field =>
            field is { Operand: RelativeOperand, Argument.Payload: SymbolExpr target } && target.Symbol.Name == name);
    }

    private static MachineFault Missing(IMachineState state)
    {
        var name = state.Image.LabelBefore(state.Image.Machine.CodeSpace, state.Pc)?.Name;
        return new MachineFault(FaultKind.UnhandledTrap,
            $"'{name}' is declared with .extern, but nothing defines it; link the file that does, or stub it in the test");
    }

    /// <summary>The source of the library's data for one of its variables, or null for any other name.</summary>
    private static string? StorageOfVariable(string name) => name switch
    {
        "errno" => CErrors.Storage,
        "optarg" or "optind" or "opterr" or "optopt" => CGetopt.Storage,
        _ => null,
    };

    /// <summary>The symbol at which the program starts, if that is a C main.</summary>
    private Symbol? FindMain(IReadOnlyList<ObjectModule> modules)
    {
        var entries = EntryNames.SelectMany(name => modules.Select(module => module.Symbols.Find(name)));
        var entry = entries.FirstOrDefault(symbol => symbol?.Value is not null);
        return entry is { Name: "main" or "_main" } && !modules.Any(module => module.IsMain) ? entry : null;
    }

    private string? StorageOf(string name)
    {
        var cName = CNameOf(name);
        return StorageOfVariable(cName) ?? (NumberOf(cName) is { } number ? Table.Functions[number - 1].Storage : null);
    }

    private string CNameOf(string name)
    {
        var isDecorated = AllowsUnderscore && name is ['_', ..] && NumberOf(name) is null;
        return isDecorated ? name.Substring(1) : name;
    }

    private bool UsesFiles(string name)
    {
        var cName = CNameOf(name);
        var isFile = name == CCall.FileArray || DescriptorOf(cName) is not null;
        return isFile || (NumberOf(cName) is { } number && Table.Functions[number - 1].UsesFiles);
    }

    /// <summary>The source that defines a name, or null if the library has none.</summary>
    private string? Define(string name, Machine machine, IReadOnlyList<ObjectModule> modules)
    {
        var cName = CNameOf(name);
        if (StorageOfVariable(cName) is not null)
        {
            return $".global {name}\n{name} = __{cName}\n";
        }

        if (DescriptorOf(cName) is { } descriptor)
        {
            return Export(".data", name, $".long {CCall.FileArray} + {Numerals.Decimal(descriptor * CCall.FileSize)}");
        }

        if ((OrdinaryCode(name, machine) ?? OrdinaryCode(cName, machine)) is { } code)
        {
            return Export(".text", name, code);
        }

        var number = NumberOf(cName) ?? (IsCalledExternal(modules, name) ? StandIn : null);
        return number is null ? null : Export(".text", name, BuiltinRoutine(number.Value));
    }

    private string? OrdinaryCode(string name, Machine machine) => CCharacters.TableOf(name, machine.DataSpace.IsBigEndian) is { } table
        ? $"{AddressRoutine("1f")}; .data; 1: {table}"
        : FindRoutine(name);

    // A class of its own, so that only a program with undefined names builds it.
    private static class Table
    {
        // A function's number is its place here, counted from 1. Stored images hold these numbers, so a new function goes at the very end.
        public static readonly CFunction[] Functions =
        [
            .. CStdio.Functions(), .. CStrings.Functions(), .. CCharacters.Functions(), .. CStdlib.Functions(), .. CMath.Functions(),
            .. GccSupport.Functions(),
            .. CErrors.Functions(), .. CGetopt.Functions(), .. CHashTable.Functions(), .. CTime.Functions(),
            .. CStartUp.Functions(), .. CStdlib.LaterFunctions(), .. CStrings.LaterFunctions(), .. CMath.LaterFunctions(),
            .. CFiles.Functions(), .. CStdio.LaterFunctions(), .. GccSupport.LaterFunctions(),
        ];
    }
}
