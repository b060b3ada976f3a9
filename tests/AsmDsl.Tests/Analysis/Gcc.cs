using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Analysis;

/// <summary>Compiles the C files beside these tests for SPARC.</summary>
internal static class Gcc
{
    public const string Compiler = "sparc64-linux-gnu-gcc";

    public static string Compile(string name, string options)
    {
        using var workspace = new Workspace();
        string[] forSparcV8 = ["-m32", "-mcpu=v8", "-S", "-w", "-fno-pic", "-fno-stack-protector"];
        workspace.Check(Compiler, [.. forSparcV8, .. options.Split(' '), PathOf(name + ".c"), "-o", "out.s"]);
        return File.ReadAllText(workspace.PathOf("out.s"));
    }

    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "..", "..", "..", "Analysis", "Gcc", name);
}
