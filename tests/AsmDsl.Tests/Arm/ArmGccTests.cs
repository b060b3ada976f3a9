using System.Text;
using AsmDsl.Tests.Sparc;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>A C program must print the same here as it does with glibc under qemu.</summary>
public class ArmGccTests
{
    private static readonly string[] Target = ["-w", "-marm", "-march=armv7ve", "-mfpu=vfpv3-d16"];

    private static readonly Lazy<(int ExitCode, string Output)> UnderQemu = new(() =>
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", GccTests.Program);
        workspace.Check(ArmTools.Gcc, [.. Target, "-static", "a.c", "-lm"]);
        var (exitCode, output, _) = workspace.Run(ArmTools.Qemu, ["a.out"], GccTests.Input);
        return (exitCode, Encoding.UTF8.GetString(output));
    });

    [OracleTheory(ArmTools.Gcc, ArmTools.Qemu)]
    [InlineData("-S -O0 -g")]
    [InlineData("-S -O2")]
    [InlineData("-S -O1 -fno-pie -march=armv6")]
    [InlineData("-S -O3 -fno-pie -ffunction-sections -fcommon -funwind-tables")]
    [InlineData("-c -O2 -fno-pie -g -funwind-tables")]
    public void GccsOutputRuns(string flags)
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", GccTests.Program);
        workspace.Check(ArmTools.Gcc, [.. Target, .. flags.Split(' '), "a.c", "-o", "a.s"]);

        var program = new AllMachines.SampleProgram("arm", workspace.PathOf("a.s")).Load();

        var result = program.Run(GccTests.Input);
        Assert.Equal(UnderQemu.Value.Output, result.Output);
        Assert.Equal(UnderQemu.Value.ExitCode, result.ExitCode);
    }

    [OracleFact(ArmTools.Gcc)]
    public void TheLargerFunctionsAnswerAsGlibcDoes()
    {
        using var workspace = new Workspace();
        workspace.Write("a.c", GccTests.ReadProgram("library.c"));
        workspace.Check(ArmTools.Gcc, [.. Target, "-O1", "-fno-builtin", "-fno-pie", "-S", "a.c"]);
        var result = Running.Run("arm", File.ReadAllText(workspace.PathOf("a.s")));
        Assert.Equal(GccTests.ReadProgram("library.txt"), result.Output);
        Assert.Equal(3, result.ExitCode);
    }
}
