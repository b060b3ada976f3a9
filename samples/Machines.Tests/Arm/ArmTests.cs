using AsmDsl;
using AsmDsl.Arm;
using static AsmDsl.Arm.ArmAddress;
using static AsmDsl.Arm.ArmCondition;
using static AsmDsl.Arm.ArmRegister;

namespace Machines.Tests.Arm;

/// <summary>Arguments are in r0 to r3, and the result comes back in r0.</summary>
[AsmProgram]
public partial class Checksums
{
    [Routine]
    public partial uint Gcd(uint a, uint b);

    [Routine]
    public partial uint Crc32(ReadOnlySpan<byte> bytes, int count);

    private static void Define(ArmBuilder a)
    {
        a.Label(nameof(Gcd)).Cmp(R0, R1)
            .Sub(R0, R0, R1, Hi)
            .Sub(R1, R1, R0, Lo)
            .B(nameof(Gcd), Ne)
            .Bx(Lr);

        a.Label(nameof(Crc32)).Push(R4 | Lr)
            .LdrLiteral(R4, 0xEDB88320)
            .Mvn(R2, 0)
            .Label(out var next).Subs(R1, R1, 1)
            .Mvn(R0, R2, Lt)
            .Pop(R4 | ArmRegister.Pc, Lt)
            .Ldrb(R3, PostIndexed(R0, 1))
            .Eor(R2, R2, R3);
        for (var bit = 0; bit < 8; bit++)
        {
            a.Movs(R2, R2 >>> 1).Eor(R2, R2, R4, Cs);
        }

        a.B(next);
    }
}

public class ArmTests
{
    [Fact]
    public void RoutinesInText()
    {
        Assert.Equal(-1, new Readings().Highest([-5, -1, -9], 3));
        Assert.Equal(2.5, new Readings().Mean([1, 2, 3, 4], 4));
    }

    [Fact]
    public void RoutinesInCSharp()
    {
        Assert.Equal(6u, new Checksums().Gcd(48, 18));
        Assert.Equal(0xCBF43926, new Checksums().Crc32("123456789"u8, 9));
    }

    [Fact]
    public void TheWholeProgram() => Assert.Equal("highest 21, mean 12.0\n", new Readings().Run().Output);

    [Fact]
    public void ATestCanChangeTheData()
    {
        var machine = new Readings();
        machine.Week[3] = 40;
        Assert.Equal("highest 40, mean 18.0\n", machine.Run().Output);
    }
}
