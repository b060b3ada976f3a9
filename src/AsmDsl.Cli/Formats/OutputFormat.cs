using AsmDsl.Diagnostics;
using AsmDsl.Elf;
using AsmDsl.Linking;

namespace AsmDsl.Cli.Formats;

/// <summary>A kind of file that the tool can write.</summary>
/// <param name="Write">Makes the file from a program without errors, reporting whatever it cannot hold.</param>
/// <param name="IsRelocatable">Whether names from other files may stay undefined in it.</param>
/// <param name="IsProgram">Whether the file should be marked as executable.</param>
internal sealed record OutputFormat(Func<LinkedProgram, DiagnosticBag, byte[]> Write, bool IsRelocatable = false, bool IsProgram = false)
{
    /// <summary>The format of that name; without one, the format that the path's extension names, or else the machine's own.</summary>
    public static OutputFormat Choose(string? name, string path, Machine machine, bool mayBePartial)
    {
        var own = ElfFormat.WithOwn(machine);
        List<string> names = ["json", "bin", "hex"];
        if (own.Count > 0)
        {
            names.AddRange(["obj", .. own.Select(format => format.Name)]);
        }

        name = name?.ToLowerInvariant() ?? DefaultName(path, names);
        return name switch
        {
            "json" => new OutputFormat(JsonImage.Write),
            "bin" => new OutputFormat(ByteImage.WriteFlat),
            "hex" => new OutputFormat(IntelHex.Write),
            _ when FindOwn(name) is { } format =>
                new OutputFormat(format.Write, mayBePartial && format.IsRelocatable, IsProgram: format.Name == "elf"),
            _ => throw new UsageException($"{machine.Id} has no format '{name}'; its formats are {string.Join(", ", names.Distinct())}"),
        };

        ObjectFormat? FindOwn(string wanted)
        {
            if (wanted != "obj")
            {
                return own.FirstOrDefault(format => format.Name == wanted);
            }

            // "obj" is the machine's first format, but a whole program prefers one that is ready to load.
            var loadable = mayBePartial ? null : own.FirstOrDefault(format => !format.IsRelocatable);
            return loadable ?? (own.Count > 0 ? own[0] : null);
        }
    }

    private static string DefaultName(string path, List<string> names)
    {
        // For a machine without ELF, the name x.elf should give an error and not some other format.
        var extension = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (names.Contains(extension) || extension == "elf")
        {
            return extension;
        }

        return names.Contains("obj") ? "obj" : "bin";
    }
}
