namespace AsmDsl.Cli.Running;

/// <summary>Reads <c>run [-m ID] FILES...</c> without the command-line parser, which takes as long to load as a small program takes to assemble and run.</summary>
internal static class PlainRun
{
    /// <summary>Null if the command is anything else, or has any other option.</summary>
    public static ProgramRun? Read(string[] arguments)
    {
        var (id, paths) = (default(string), new List<string>());
        for (var i = 1; i < arguments.Length; i++)
        {
            var namesMachine = arguments[i] is "-m" or "--machine" && id is null && i + 1 < arguments.Length;
            var word = namesMachine ? id = arguments[++i] : arguments[i];
            if (word is "" or ['-', ..] or "/h" or "/?")
            {
                return null;
            }

            if (!namesMachine)
            {
                paths.Add(word);
            }
        }

        if (paths.Count == 0 || arguments[0] != "run")
        {
            return null;
        }

        var sources = paths.ConvertAll(AssemblySource.FromFile).ToArray();
        var files = new ProgramFiles(MachineChooser.Choose(id, sources), sources, LoadAddress: null, Arguments: []);
        if (id is null)
        {
            Warmup.Start(files.Machine.Id, runs: true);
        }

        return new ProgramRun(files, new RunOptions { OutputLimit = ProgramRun.DefaultOutputLimit });
    }
}
