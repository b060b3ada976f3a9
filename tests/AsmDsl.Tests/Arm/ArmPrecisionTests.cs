using AsmDsl.Tests.Analysis;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>What gcc writes is correct, so nothing may be reported about it.</summary>
public class ArmPrecisionTests
{
    [OracleTheory(ArmTools.Gcc)]
    [InlineData("-O0")]
    [InlineData("-O1")]
    [InlineData("-O2")]
    [InlineData("-O3")]
    public void GccsOutputDrawsNoWarning(string level)
    {
        using var workspace = new Workspace();
        foreach (var name in (string[])["control.c", "data.c"])
        {
            string[] target = ["-marm", "-march=armv7ve+fp", "-S", "-w", "-fno-pic", "-fno-stack-protector"];
            workspace.Check(ArmTools.Gcc, [.. target, level, Gcc.PathOf(name), "-o", "out.s"]);
            var program = Assembled.From("arm", File.ReadAllText(workspace.PathOf("out.s")));
            Assert.Empty(program.Diagnostics.Select(found => found.ToString()));
        }
    }
}
