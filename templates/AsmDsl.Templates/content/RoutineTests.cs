namespace TestNamespace;

public class RoutineTests
{
    [Theory]
    [InlineData(3, 8, 8)]
    [InlineData(-1, -5, -1)]
    public void MaxIsTheLarger(int a, int b, int larger) => Assert.Equal(larger, new MathsProgram().Max(a, b));

    [Fact]
    public void ShiftingAndAddingMultiplies() => Assert.Equal(35, new Shifts().TimesFive(7));
}
