using System.IO.Enumeration;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using AsmDsl.Sources;

namespace AsmDsl.Editing.Language;

/// <summary>What a C# project says about its assembly files, in item metadata and in <c>[AsmProgram]</c>.</summary>
/// <remarks>The project is read, never evaluated: opening a stranger's folder must run none of its build.</remarks>
internal sealed partial class CSharpProject
{
    private const int MostFiles = 5000;

    private static readonly string[] SkippedFolders = ["bin", "obj", "node_modules"];

    private readonly List<(string Folder, XElement Element)> items = [];
    private readonly List<(string[] Paths, string? Machine)> declared = [];

    public CSharpProject(string projectFile, SourceFiles files)
    {
        Folder = Path.GetDirectoryName(projectFile)!;
        ReadItems(Nearest("Directory.Build.props"));
        ReadItems(projectFile);
        ReadItems(Nearest("Directory.Build.targets"));
        var all = FilesUnder(Folder).Take(MostFiles).ToList();
        AssemblyFiles = all.FindAll(files.IsAssembly);
        Descriptions = [.. all.Where(DescriptionPaths.IsDescription).Order(StringComparer.Ordinal)];
        foreach (var path in all.Where(path => path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase)))
        {
            ReadAttributes(path, files.Find(path)?.Text.Text ?? string.Empty, all);
        }
    }

    public string Folder { get; }

    public List<string> AssemblyFiles { get; }

    public List<string> Descriptions { get; }

    /// <summary>The project file in a folder or the nearest above it.</summary>
    public static string? FileAbove(string? folder) =>
        FoldersFrom(folder).SelectMany(up => SourceFiles.List(up, "*.csproj")).FirstOrDefault();

    /// <summary>The files that an attribute links with one, itself among them, and the machine that it names.</summary>
    public (string[] Paths, string? Machine)? DeclarationOf(string path) =>
        declared.FindIndex(program => program.Paths.Contains(path, FilePaths.Comparer)) is >= 0 and var index ? declared[index] : null;

    /// <summary>A file's item metadata. The last item that gives it wins.</summary>
    public string? MetadataOf(string path, string name) => items
        .Where(item => Names(item.Element, item.Folder, path))
        .Select(item => ValueOf(item.Element, name))
        .LastOrDefault(value => !string.IsNullOrEmpty(value));

    private static IEnumerable<string> FoldersFrom(string? folder)
    {
        for (; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    private static FileSystemEnumerable<string> FilesUnder(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true };
        return new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) =>
                !SkippedFolders.Contains(entry.FileName.ToString()) && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
    }

    private static string? ValueOf(XElement item, string name) =>
        (item.Attribute(name)?.Value ?? item.Elements().LastOrDefault(child => child.Name.LocalName == name)?.Value)?.Trim();

    [GeneratedRegex("""^(?!\s*//).*?\bAsmProgram(?:Attribute)?\s*\((?<arguments>(?:"[^"\n]*"|[^")])*)\)""", RegexOptions.Multiline)]
    private static partial Regex Attribute();

    [GeneratedRegex("""(?:(?<name>\w+)\s*=\s*)?@?"(?<value>[^"]*)["]""")]
    private static partial Regex Argument();

    private string? Nearest(string name) => FoldersFrom(Folder).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private bool Names(XElement item, string ownFolder, string path)
    {
        return (Lists("Include") || Lists("Update")) && !Lists("Exclude");

        bool Lists(string attribute) => (item.Attribute(attribute)?.Value ?? string.Empty)
            .Replace("$(MSBuildThisFileDirectory)", ownFolder + "/", StringComparison.OrdinalIgnoreCase)
            .Replace("$(MSBuildProjectDirectory)", Folder, StringComparison.OrdinalIgnoreCase)
            .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Any(pattern => Glob.Matches(pattern, Folder, path));
    }

    private void ReadItems(string? path)
    {
        try
        {
            var elements = path is null ? [] : XDocument.Parse(File.ReadAllText(path)).Descendants();
            var additional = elements.Where(element => element.Name.LocalName == "AdditionalFiles");
            items.AddRange(additional.Select(element => (Path.GetDirectoryName(path)!, element)));
        }
        catch (Exception failure) when (failure is XmlException or IOException or UnauthorizedAccessException)
        {
            // A project that cannot be read says nothing. Its build will say why.
        }
    }

    private void ReadAttributes(string codeFile, string code, List<string> all)
    {
        if (!code.Contains("AsmProgram", StringComparison.Ordinal))
        {
            return;
        }

        foreach (var attribute in Attribute().Matches(code).AsEnumerable())
        {
            var arguments = Argument().Matches(attribute.Groups["arguments"].Value)
                .ToLookup(argument => argument.Groups["name"].Value, argument => argument.Groups["value"].Value);
            var paths = arguments[string.Empty].Select(name => Locate(name, codeFile, all)).OfType<string>();
            declared.Add(([.. paths], arguments["Machine"].FirstOrDefault()));
        }
    }

    /// <summary>A name is a path from the project, or from the C# file, or else the end of a path.</summary>
    private string? Locate(string name, string codeFile, List<string> all)
    {
        string?[] folders = [Folder, Path.GetDirectoryName(codeFile), null];
        return folders.Select(folder => all.Find(path => Glob.Matches(name, folder, path))).FirstOrDefault(path => path is not null);
    }
}
