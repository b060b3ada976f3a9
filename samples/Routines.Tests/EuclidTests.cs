namespace Routines.Tests;

public class EuclidTests
{
    [Fact]
    public void FindsTheGreatestCommonDivisor() => Assert.Equal(21, new EuclidProgram().Gcd(1071, 462));
}
