using System.Security.Cryptography;
using AsmDsl;
using AsmDsl.Sparc;
using static AsmDsl.Sparc.SparcRegister;

namespace Routines.Tests;

[AsmProgram(AssembleOnFirstUse = true)]
public partial class Fingerprint
{
    [Routine]
    public partial int FirstByte();

    private static void Define(SparcBuilder a)
    {
        var hash = SHA256.HashData("abc"u8);
        a.Label(nameof(FirstByte)).Retl().Mov(hash[0], O0);
    }
}

public class FirstUseTests
{
    [Fact]
    public void DefineMayCallAnyLibrary() => Assert.Equal(0xBA, new Fingerprint().FirstByte());
}
