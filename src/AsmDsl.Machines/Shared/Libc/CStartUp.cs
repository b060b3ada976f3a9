using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Shared.Libc;

/// <summary>What runs before main and after it: the routines that a program lists in special sections, or gives to atexit.</summary>
/// <remarks>
/// Only a program that has such routines gets start-up code. Those of its own to run first are called from there, and those to run last
/// are given to atexit. The code names each section by a symbol that is defined once the library's module has been assembled.
/// </remarks>
internal sealed class CStartUp
{
    /// <summary>The label of the start-up code, which is entered as main would be.</summary>
    public const string Entry = "__start_main";

    private const int MostHandlers = 1024;

    private readonly Dictionary<string, Section> lists = [];

    public CStartUp(IReadOnlyList<ObjectModule> modules)
    {
        // .ctors runs from its end and .dtors from its start, and atexit's routines run in reverse.
        Constructors = [.. Find(modules, ".preinit_array", 1), .. Find(modules, ".init_array", 1), .. Find(modules, ".ctors", -1)];
        Destructors = [.. Find(modules, ".fini_array", 1), .. Find(modules, ".dtors", -1)];
    }

    /// <summary>The lists of routines to call first, in order.</summary>
    public RoutineList[] Constructors { get; }

    /// <summary>The lists of routines to give to atexit, in order.</summary>
    public RoutineList[] Destructors { get; }

    public bool HasRoutines => lists.Count > 0;

    /// <summary>Whether a program starts at a C main, which takes arguments and may return.</summary>
    public static bool StartsAtMain(Image image) =>
        (ulong?)(image.FindSymbol(Entry) ?? image.FindSymbol("_main") ?? image.FindSymbol("main"))?.Value == image.Entry;

    public static CFunction[] Functions() =>
    [
        new("atexit", 1, c => AddHandler(c, c.Word())),
        new("__next_exit_handler", 0, TakeHandler),
    ];

    /// <summary>Gives the library's module the symbols that the start-up code uses, and makes that code the entry.</summary>
    public void Attach(ObjectModule library)
    {
        foreach (var list in lists)
        {
            library.Symbols.Define(list.Key, new PlaceExpr(list.Value, 0), default);
        }

        library.IsMain = true;
        library.Entry = new Argument(library.Symbols.Get(Entry).Value!, default);
    }

    private static long AddHandler(CCall c, long routine)
    {
        if (c.Process.ExitHandlers.Length == MostHandlers)
        {
            return -1;
        }

        c.Process.ExitHandlers = [.. c.Process.ExitHandlers, routine];
        return 0;
    }

    private static long TakeHandler(CCall c)
    {
        var handlers = c.Process.ExitHandlers;
        c.Process.ExitHandlers = [.. handlers.Take(handlers.Length - 1)];
        return handlers.LastOrDefault();
    }

    /// <summary>The sections of a name. Those with a priority after the name come first, in its order.</summary>
    private List<RoutineList> Find(IReadOnlyList<ObjectModule> modules, string name, int direction)
    {
        var sections = modules.SelectMany(module => module.Sections)
            .Where(section => section.Length >= 4 && (section.Name + ".").StartsWith(name + ".", StringComparison.Ordinal))
            .ToList();

        // Few programs have any, and loading the code that sorts makes a short run about 3% longer.
        return sections.Count == 0 ? [] : ListRoutines(sections, name, direction);
    }

    private List<RoutineList> ListRoutines(List<Section> unsorted, string name, int direction)
    {
        var sections = unsorted
            .OrderBy(section => (section.Name == name) == (direction > 0))
            .ThenBy(section => section.Name, StringComparer.Ordinal);
        var found = new List<RoutineList>();
        foreach (var section in direction > 0 ? sections : sections.Reverse())
        {
            var label = FormattableString.Invariant($"__routines{lists.Count}");
            var count = section.Length / 4;
            lists[label] = section;
            var first = direction > 0 ? label : FormattableString.Invariant($"{label} + {4 * (count - 1)}");
            found.Add(new RoutineList(first, count, 4 * direction));
        }

        return found;
    }

    /// <summary>Words that hold the addresses of routines.</summary>
    /// <param name="First">The address of the word to take first, as an expression.</param>
    /// <param name="Count">The number of words, which is not zero.</param>
    /// <param name="Step">The bytes from one to the next.</param>
    internal sealed record RoutineList(string First, long Count, int Step);
}
