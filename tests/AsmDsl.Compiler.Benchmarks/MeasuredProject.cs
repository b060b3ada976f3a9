using System.Diagnostics;

namespace AsmDsl.Compiler.Benchmarks;

/// <summary>What one build cost: the seconds that the user waits, and the compiler's share of processor time.</summary>
internal readonly record struct BuildCost(double Elapsed, double Compiler);

/// <summary>A project on disk, with a compiler server of its own so that no other build is counted with it.</summary>
internal sealed class MeasuredProject : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("asmdsl-build-").FullName;
    private readonly string pipe = Guid.NewGuid().ToString("N");
    private readonly Process server;

    public MeasuredProject()
    {
        WriteFiles();
        var roslyn = Dotnet("msbuild", "-getProperty:RoslynTargetsPath").Trim();
        server = Process.Start("dotnet", [Path.Combine(roslyn, "bincore", "VBCSCompiler.dll"), $"-pipename:{pipe}"]);
    }

    /// <summary>Restores the project, and keeps the generated classes for the builds that have no generator.</summary>
    public BuildCost Prepare() => Measure("-p:Parts=asm+tools", "-p:EmitCompilerGeneratedFiles=true", "-p:CompilerGeneratedFilesOutputPath=obj/saved");

    /// <summary>Builds from scratch with some of <c>asm</c>, <c>saved</c>, <c>csharp</c> and <c>tools</c>, joined by plus signs.</summary>
    public BuildCost Build(string parts) => Measure("--no-restore", "--no-incremental", $"-p:Parts={parts}");

    public void Dispose()
    {
        server.Kill();
        server.WaitForExit();
        server.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private BuildCost Measure(params string[] options)
    {
        var (before, clock) = (server.TotalProcessorTime, Stopwatch.StartNew());
        Dotnet(["build", $"-p:SharedCompilationId={pipe}", .. options]);
        server.Refresh();
        return new BuildCost(clock.Elapsed.TotalSeconds, (server.TotalProcessorTime - before).TotalSeconds);
    }

    private void WriteFiles()
    {
        var tools = AppContext.BaseDirectory;
        Write("Measured.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <EnableDefaultCompileItems>false</EnableDefaultCompileItems>
              </PropertyGroup>
              <Import Project="{tools}AsmDsl.props" Condition="$(Parts.Contains('asm'))" />
              <ItemGroup>
                <Reference Include="{tools}AsmDsl.Runtime.dll;{tools}AsmDsl.Core.dll;{tools}AsmDsl.Building.dll" />
                <Analyzer Include="{tools}AsmDsl.*.dll" Exclude="{tools}AsmDsl.Runtime.dll;{tools}AsmDsl.Compiler.*" Condition="$(Parts.Contains('tools'))" />
                <Compile Include="obj/saved/AsmDsl.Generator/**/*.cs" Condition="$(Parts.Contains('saved'))" />
                <Compile Include="Code*.cs" Condition="$(Parts.Contains('csharp'))" />
                <Compile Include="User.cs" Condition="$(Parts.Contains('asm')) or $(Parts.Contains('saved'))" />
              </ItemGroup>
            </Project>
            """);

        // If the generator did not run, this would not compile.
        Write("User.cs", "static class User { public static int Mix() => new Measured.File0Program().Mix0([], 0); }\n");
        for (var i = 0; i < Workload.Files; i++)
        {
            Write($"file{i}.asm", Workload.Assembly(i));
            Write($"Code{i}.cs", Workload.CSharp(i));
        }
    }

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);

    private string Dotnet(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException(output);
    }
}
