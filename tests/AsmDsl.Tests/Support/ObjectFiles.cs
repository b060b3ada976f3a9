using System.Text;

namespace AsmDsl.Tests.Support;

/// <summary>Assembles modules apart and links their object files, through the public API.</summary>
internal static class ObjectFiles
{
    public static string Assemble(string machine, string source) =>
        Encoding.UTF8.GetString(Assembler.AssembleObject(machine, AssemblySource.FromText("1.asm", source)));

    /// <summary>Links texts, be they sources or object files. They are called 1, 2 and so on, so only their contents say which.</summary>
    public static AssemblyResult Link(string machine, long? loadAddress, params string[] files) =>
        Assembler.Assemble(machine, files.Select((text, i) => AssemblySource.FromText($"{i + 1}", text)), new AssemblerOptions { LoadAddress = loadAddress });

    public static AssemblyResult Link(string machine, params string[] files) => Link(machine, null, files);

    public static string LoadModuleText(this AssemblyResult result) => Encoding.UTF8.GetString(result.GetLoadModule());

    /// <summary>The errors, each as <c>ASM0009 file:line:column</c>.</summary>
    public static string[] Errors(this AssemblyResult result) =>
    [
        .. result.Diagnostics.Where(found => found.Severity == AssemblySeverity.Error)
            .Select(found => $"{found.Id} {found.Location.Path}:{found.Location.Line}:{found.Location.Column}"),
    ];

    /// <summary>The entry, and every cell that is not zero.</summary>
    public static string[] Contents(this AssemblyResult result) =>
    [
        $"entry {result.GetImageOrThrow().Entry:X}",
        .. result.Image!.Segments.SelectMany(segment => segment.GetUnits().Select((unit, i) => (Address: segment.Address + i, Unit: unit)))
            .Where(cell => cell.Unit != 0).Order().Select(cell => $"{cell.Address:X}={cell.Unit:X}"),
    ];
}
