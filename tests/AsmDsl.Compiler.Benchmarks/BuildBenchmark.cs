using System.Diagnostics;

namespace AsmDsl.Compiler.Benchmarks;

/// <summary>Times <c>dotnet build</c> of one project, in turns with and without the generator and analyzers, on a warm compiler server.</summary>
internal static class BuildBenchmark
{
    private static readonly string[] Modes = ["none", "precompiled", "all"];

    public static void Run(int count)
    {
        var folder = Directory.CreateTempSubdirectory("asmdsl-build-").FullName;
        try
        {
            WriteProject(folder);
            Dotnet(folder, "build", "-p:Mode=all", "-p:EmitCompilerGeneratedFiles=true", "-p:CompilerGeneratedFilesOutputPath=obj/saved");

            // The first half warms the compiler server up.
            var rounds = Enumerable.Range(0, count)
                .Select(_ => Array.ConvertAll(Modes, mode => Dotnet(folder, "build", "--no-incremental", $"-p:Mode={mode}")))
                .ToList()[(count / 2)..];
            var (none, precompiled, all) = (Median(0), Median(1), Median(2));
            Console.WriteLine(FormattableString.Invariant($"build: {all:F2} s"));
            Console.WriteLine(FormattableString.Invariant($"  {(all / precompiled) - 1:P0} more than {precompiled:F2} s, with the same classes as saved C# files"));
            Console.WriteLine(FormattableString.Invariant($"  {(all / none) - 1:P0} more than {none:F2} s, with nothing to compile"));

            double Median(int mode) => Workload.Median(rounds.Select(round => round[mode]));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void WriteProject(string folder)
    {
        var tools = AppContext.BaseDirectory;
        File.WriteAllText(Path.Combine(folder, "Measured.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              </PropertyGroup>
              <Import Project="{tools}AsmDsl.props" Condition="'$(Mode)' == 'all'" />
              <ItemGroup>
                <Reference Include="{tools}AsmDsl.Runtime.dll;{tools}AsmDsl.Core.dll;{tools}AsmDsl.Building.dll" />
                <Analyzer Include="{tools}AsmDsl.*.dll" Exclude="{tools}AsmDsl.Runtime.dll;{tools}AsmDsl.Compiler.*" Condition="'$(Mode)' == 'all'" />
                <Compile Include="obj/saved/AsmDsl.Generator/**/*.cs" Condition="'$(Mode)' == 'precompiled'" />
              </ItemGroup>
            </Project>
            """);

        // If the generator did not run, this would not compile.
        File.WriteAllText(Path.Combine(folder, "User.cs"), "#if !NONE\nstatic class User { public static int Mix() => new Measured.File0Program().Mix0([], 0); }\n#endif\n");
        File.WriteAllText(Path.Combine(folder, "Directory.Build.props"), """<Project><PropertyGroup><DefineConstants>$(Mode.ToUpperInvariant())</DefineConstants></PropertyGroup></Project>""");
        for (var i = 0; i < Workload.Files; i++)
        {
            File.WriteAllText(Path.Combine(folder, $"file{i}.asm"), Workload.Assembly(i));
        }
    }

    private static double Dotnet(string folder, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(output);
    }
}
