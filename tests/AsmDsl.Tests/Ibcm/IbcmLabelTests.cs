using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Ibcm;

public class IbcmLabelTests
{
    [Theory]
    [InlineData("     jmp go\nn    dw 5\ngo   load n\n     halt\n", "C002 0005 3001 0000")]
    [InlineData("face load face\n jmp done\ndone\n halt\n", "3000 C002 0000")]
    [InlineData("add store\nadd load\nhalt\nstore dw 4000\nload dw 3000 // a template\n", "5003 5004 0000 4000 3000")]
    public void ALabelNeedsNoColon(string source, string words) => Assert.Equal(words, Assembled.From("ibcm", source).Hex());

    [Fact]
    public void AMisspeltInstructionIsNoLabel() => Assert.Equal(["ASM0002 2:1"], Assembled.From("ibcm", "nop\nhlat\n").Findings);
}
