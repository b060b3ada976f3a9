using AsmDsl.Tests.Cli;

namespace AsmDsl.Tests.Arm;

public class ArmInferenceTests
{
    [Theory]
    [InlineData("arm", ".global _start\n_start: mov r0, #0\n mov r7, #1\n swi 0\n")]
    [InlineData("arm", ".global main\nmain: push {r4, lr}\n mov r0, #65\n bl putchar\n pop {r4, pc}\n")]
    [InlineData("arm", ".global main\nmain: mov r0, #0\n bx lr\n")]
    [InlineData("arm", "_start: mov r0, #0\n mov r7, #1\n1: svc 0\n b 1b\n")]
    [InlineData("arm-armsim", ".text\n mov r0, #1 ; the console\n swi 0x11\n.end\n")]
    [InlineData("arm-armsim", "main: mov r0, #1\n mov r1, #5\n swi 0x6b\n swi 0x11\n")]
    [InlineData("arm-armsim", " mov r0, #1\n mov r1, #5\n swi 0x6b\n swi 0x11\n")]
    [InlineData("arm-armsim", " mov r0, #1\n swi 0x011\n")]
    [InlineData("arm-keil", " AREA a, CODE\n MOV R0, #1\n SWI 0x11\n END\n")]
    [InlineData("arm-keil", " AREA a, CODE\n ENTRY\n MOV R0, #1\nstop B stop\n END\n")]
    [InlineData("arm-keil", "n DCD 4\n MOV R0, #n\n LDR R0, [R0]\n")]
    public void TheTextChoosesTheId(string id, string source)
    {
        using var shell = new Shell().With("a.s", source);
        Assert.All(["run", "check"], command =>
            Assert.StartsWith($"asmdsl: chose {id} from the text", shell.Run($"{command} ~/a.s").Error));
    }
}
