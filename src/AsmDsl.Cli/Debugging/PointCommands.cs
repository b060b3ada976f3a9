namespace AsmDsl.Cli.Debugging;

/// <summary>The commands that set, list and remove breakpoints and watchpoints.</summary>
internal static class PointCommands
{
    public static void Break(Debuggee program, Arguments arguments)
    {
        if (arguments.TakeIfAny() is not { } word)
        {
            List(program);
            return;
        }

        arguments.End();
        var places = program.Places(word);
        var others = places.Length > 1 ? $", and {places.Length - 1} more of that line" : string.Empty;
        Add(program, new Breakpoint($"at {program.Formatter.Where(places[0])}{others}", places));
    }

    public static void Watch(Debuggee program, Arguments arguments)
    {
        var word = arguments.Take("a register or an address");
        if (program.Expressions.FindRegister(word) is { } register)
        {
            arguments.End();
            Add(program, new RegisterWatch($"on changes to {register}", register));
            return;
        }

        var data = program.Processor.Machine.DataSpace;
        var (space, address) = program.Expressions.Address(word, data);
        if (space != data)
        {
            throw new UsageException($"expected an address of data, but '{word}' is in the code; use 'break' for that");
        }

        var onRead = arguments.TakeIf("read");
        var cells = (int)(arguments.LastCount(int.MaxValue) ?? MemoryCommands.CellsOf(space, program.Processor.Machine.Convention.WordWidth));
        var size = $"{cells} {(space.CellBits == 8 ? "byte" : "word")}{(cells == 1 ? string.Empty : "s")}";
        Add(program, new MemoryWatch($"on {(onRead ? "reads and writes" : "writes")} of {size} at {program.Formatter.Place(space, address)}", address, cells, onRead));
    }

    public static void Delete(Debuggee program, Arguments arguments)
    {
        var (word, all) = (arguments.Take("a number or 'all'"), program.Points.All.ToList());
        arguments.End();
        var chosen = word == "all" ? all : all.FindAll(point => $"{point.Number}" == word);
        if (chosen.Count == 0)
        {
            throw new UsageException(all.Count == 0
                ? "there are no breakpoints or watchpoints"
                : $"expected 'all' or one of {string.Join(", ", all.Select(point => point.Number))}, not '{word}'");
        }

        foreach (var point in chosen)
        {
            program.Points.Remove(point);
            program.Console.WriteLine($"{point.Name} is deleted.");
        }
    }

    private static void List(Debuggee program) =>
        program.Console.WriteLine(string.Join('\n', program.Points.All.Select(Describe).DefaultIfEmpty("There are no breakpoints or watchpoints.")));

    private static void Add(Debuggee program, StopPoint point) => program.Console.WriteLine(Describe(program.Points.Add(point)));

    private static string Describe(StopPoint point) => $"{point.Name} {point.Description}";
}
