using System.CommandLine;
using System.Text;
using AsmDsl.Describing;
using AsmDsl.Machines;
using AsmDsl.Sources;
using AsmDsl.Text;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl new</c>.</summary>
internal sealed class NewCommand : ToolCommand
{
    private const string StarterId = "starter";

    private readonly Argument<string> name = new("name") { Description = "The new machine's id, or the path of its .machine file." };
    private readonly Option<string> from;

    public NewCommand()
        : base("new", "Start a description of your own machine from a working example, with a program for it.")
    {
        Add(name);
        from = AddOption("--from", "ID", "Copy this machine's description in place of the example, and write no program.");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var given = parsed.GetRequiredValue(name);
        var path = DescriptionPaths.IsDescription(given) ? given : given + DescriptionPaths.Extension;
        var id = Path.GetFileNameWithoutExtension(path);
        var model = parsed.GetValue(from);
        var description = WithId(model is null ? Starter(DescriptionPaths.Extension) : DescriptionOf(model), id);
        RequireUsableId(path, description, id);

        Dictionary<string, string> files = new() { [path] = description };
        var program = Path.ChangeExtension(path, ".asm");
        if (model is null)
        {
            files[program] = Starter(".asm").Replace($"@machine {StarterId}", $"@machine {id}", StringComparison.Ordinal);
        }

        WriteNew(files, terminal);
        var next = model is null ? $"; try asmdsl run {program}" : string.Empty;
        terminal.Error.WriteLine($"asmdsl: wrote {string.Join(" and ", files.Keys)}{next}");
        return ExitStatus.Success;
    }

    private static string Starter(string extension)
    {
        using var reader = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream(StarterId + extension)!);
        return reader.ReadToEnd();
    }

    private static string DescriptionOf(string model)
    {
        if (new MachineLookup([]).FindNamed(model) is DescribedMachine described)
        {
            return described.Source.Text;
        }

        var ids = string.Concat(MachineCatalogue.All.OfType<DescribedMachine>().Select(machine => $", or {machine.Id}"));
        throw new UsageException($"{model} is not written as a description; --from takes a .machine file{ids}");
    }

    private static string WithId(string description, string id)
    {
        var old = DescriptionReader.FindId(new SourceText(string.Empty, description))!.Value;
        return description[..old.Start] + id + description[old.End..];
    }

    private static void RequireUsableId(string path, string description, string id)
    {
        if (NearbyMachines.IsBuiltIn(id))
        {
            throw new UsageException($"{id} is a built-in machine; choose another name");
        }

        if (DescriptionFile.Of(AssemblySource.FromText(path, description)).Machine?.Id != id)
        {
            throw new UsageException($"'{id}' cannot be an id; use lower-case letters, digits and dashes, as in my-cpu");
        }
    }

    private static void WriteNew(Dictionary<string, string> files, Terminal terminal)
    {
        if (files.Keys.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new UsageException($"'{taken}' is there already; choose another name");
        }

        using var outputs = new OutputFiles([], terminal.Output);
        foreach (var (path, text) in files)
        {
            outputs.Add(path, Encoding.UTF8.GetBytes(text));
        }

        outputs.Commit();
    }
}
