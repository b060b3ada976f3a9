using System.Reflection;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator;

/// <summary>Tells a build from an editor, so that an error which both the generator and an analyzer find is shown once.</summary>
/// <remarks>
/// <para>
/// In a build the generator reports the errors, because analyzers may be off, and any error in a C# declaration hides what they found.
/// In an editor the analyzers report them, because a generator's diagnostics are shown late or not at all.
/// In a host that is neither, both report: to say a thing twice is better than silence.
/// </para>
/// <para>
/// A build property could not tell the two apart, since an editor and a build share the file that holds those.
/// </para>
/// </remarks>
internal static class RoslynHost
{
    /// <summary>Whether this process is the command-line compiler, or its server.</summary>
    public static bool IsCompiler { get; } = Assembly.GetEntryAssembly()?.GetName().Name is "csc" or "VBCSCompiler";

    /// <summary>Whether a project is held in Roslyn's workspace layer, as editors hold theirs.</summary>
    public static bool IsEditor(AnalyzerConfigOptionsProvider options) =>
        options.GetType().Assembly.GetName().Name == "Microsoft.CodeAnalysis.Workspaces";
}
