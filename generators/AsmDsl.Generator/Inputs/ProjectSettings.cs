using System.Text;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator.Inputs;

/// <summary>The properties of the user's project that matter here.</summary>
internal sealed record ProjectSettings(string Folder, string RootNamespace)
{
    public static ProjectSettings Read(AnalyzerConfigOptionsProvider options)
    {
        // The compiler cuts a property at the first # or semicolon, so AsmDsl.props passes the folder in Base64.
        var encodedFolder = Property("AsmDslProjectDirBase64");
        var folder = encodedFolder.Length > 0 ? Encoding.UTF8.GetString(Convert.FromBase64String(encodedFolder)) : Property("ProjectDir");
        return new ProjectSettings(folder, Property("RootNamespace"));

        string Property(string name) => options.GlobalOptions.TryGetValue($"build_property.{name}", out var value) ? value : string.Empty;
    }
}
