using AsmDsl;

namespace Routines.Tests;

/// <summary>Somebody else's file, which has no annotations, so C# gives the signatures.</summary>
[AsmProgram("Programs/handed_in.s", Machine = "sparc")]
public partial class HandedIn
{
    [Routine]
    public partial int SumTo(int n);
}

public class HandedInTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(100, 5050)]
    public void ItAddsTheNumbersUpToN(int n, int sum) => Assert.Equal(sum, new HandedIn().SumTo(n));
}
