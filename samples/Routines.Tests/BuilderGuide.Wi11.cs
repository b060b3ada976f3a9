using AsmDsl;
using AsmDsl.Wi11;
using static AsmDsl.Wi11.Wi11Register;

namespace Routines.Tests;

public partial class BuilderGuide
{
    [Fact]
    public void AProgramGivesItsCellsAndItsFiles()
    {
        var builder = new Wi11Builder().Orig(0x3000).Label("Start").Add(R1, R1, 5).Trap(0x25).End("Start");
        ProgramImage image = builder.Build();

        Assert.Equal(0x3000, image.Segments[0].Address);
        Assert.Equal([0x1265, 0xF025], image.Segments[0].GetUnits());
        Assert.Contains("TRAP", image.GetSource());
        Assert.Contains("1265", image.GetListing());
        Assert.StartsWith("H", System.Text.Encoding.ASCII.GetString(builder.GetObjectFile()));
    }

    [Fact]
    public void AGeneratedClassGivesItsBytes()
    {
        ProgramSegment code = new Squares().Image.Segments[0];
        byte[] bytes = [.. code.GetUnits().Select(unit => (byte)unit)];

        Assert.Equal([0x91, 0x2A, 0x20, 0x02], bytes[..4]);
    }
}
