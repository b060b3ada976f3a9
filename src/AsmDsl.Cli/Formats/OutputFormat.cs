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
    private static readonly string[] Common = ["json", "bin", "hex"];

    /// <summary>The format of that name; without one, the format that the path's extension names, or else the machine's own.</summary>
    public static OutputFormat Choose(string? name, string path, Machine machine, bool mayBePartial)
    {
        var own = ElfFormat.WithOwn(machine);
        string[] names = [.. Common, .. own.Count > 0 ? ["obj"] : Array.Empty<string>(), .. own.Select(format => format.Name)];
        var extension = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        name = name?.ToLowerInvariant() ?? (names.Contains(extension) || extension == "elf" ? extension : own.Count > 0 ? "obj" : "bin");
        var chosen = name != "obj" ? own.FirstOrDefault(format => format.Name == name)
            : (mayBePartial ? null : own.FirstOrDefault(format => !format.IsRelocatable)) ?? (own.Count > 0 ? own[0] : null);
        return name switch
        {
            "json" => new OutputFormat(JsonImage.Write),
            "bin" => new OutputFormat(ByteImage.WriteFlat),
            "hex" => new OutputFormat(IntelHex.Write),
            _ when chosen is not null => new OutputFormat(chosen.Write, mayBePartial && chosen.IsRelocatable, chosen.Name == "elf"),
            _ => throw new UsageException($"{machine.Id} has no format '{name}'; its formats are {string.Join(", ", names.Distinct())}"),
        };
    }
}
