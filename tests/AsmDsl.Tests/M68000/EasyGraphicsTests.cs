using AsmDsl.Devices;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.M68000;

public class EasyGraphicsTests
{
    private const int White = 0xFFFFFF;
    private const int Red = 0xFF0000;

    // The screen's bits are 1100 and the ink's 1010, so each result is the mode's truth table.
    [Theory]
    [InlineData(0, 0b0000)]
    [InlineData(1, 0b1111)]
    [InlineData(2, 0b1100)]
    [InlineData(3, 0b0011)]
    [InlineData(4, 0b1010)]
    [InlineData(5, 0b0101)]
    [InlineData(6, 0b1011)]
    [InlineData(7, 0b0010)]
    [InlineData(8, 0b1101)]
    [InlineData(9, 0b0100)]
    [InlineData(10, 0b1110)]
    [InlineData(11, 0b0001)]
    [InlineData(12, 0b1000)]
    [InlineData(13, 0b0111)]
    [InlineData(14, 0b0110)]
    [InlineData(15, 0b1001)]
    public void AModeCombinesTheInkWithTheScreen(int mode, int digit)
    {
        var picture = Draw($" task 81,$CCCCCC| task 89,0,0| task 80,$AAAAAA| task 81| task 92,{mode}| task 87,9,9,5,5| task 84,20,1,23,1| task 82,30,1");

        Assert.All([picture[5, 5], picture[7, 7], picture[9, 9], picture[22, 1]], colour => Assert.Equal(digit * 0x111111, colour));
        Assert.Equal((0xAAAAAA, 0xAAAAAA, 0xCCCCCC), (picture[23, 1], picture[30, 1], picture[10, 9]));
    }

    [Theory]
    [InlineData(" task 87,4,3,1,0", ".####.|.#oo#.|.#oo#.|.####.|......")]
    [InlineData(" task 90,-5,-5,3,2", "...#..|...#..|####..|......")]
    [InlineData(" task 93,3| task 90,1,1,5,5", "#######.|#######.|#######.|###.###.|#######.")]
    [InlineData(" task 84,0,0,3,3| task 85,5,3", "#......|.#.....|..#....|...###.")]
    [InlineData(" task 86,0,2| task 85,6,0", ".....##.|..###...|##......")]
    [InlineData(" task 88,0,0,4,4", ".###..|#ooo#.|#ooo#.|#ooo#.|.###..|......")]
    [InlineData(" task 91,0,0,4,4| task 89,5,0| task 89,-1,0", ".###oo|#...#o|#...#o|#...#o|o###oo")]
    public void AShapeCoversThesePixels(string source, string expected)
    {
        var picture = Draw(" task 81,$FF|" + source);

        var rows = expected.Split('|').Select((row, y) => string.Concat(row.Select((_, x) => Symbol(picture[x, y]))));
        Assert.Equal(expected, string.Join('|', rows));

        static char Symbol(int colour) => colour switch { White => '#', Red => 'o', _ => '.' };
    }

    [Fact]
    public void AShapePaintsEachPixelOnce() => Gen.Int.Check(25, seed =>
    {
        var random = new Random(seed);
        var points = string.Join(',', Enumerable.Range(0, 4).Select(_ => random.Next(8) == 0 ? random.Next(-32768, 32768) : random.Next(-20, 200)));
        var shape = $"| task {random.GetItems([84, 87, 88, 90, 91], 1)[0]},{points}";
        var pen = $" task 81,$FF| task 93,{random.Next(1, 9)}";

        Assert.Equal(Draw(pen + shape).ToPng(), Draw(pen + "| task 92,14" + shape).ToPng());
    });

    [Fact]
    public void AnOutlineHoldsAFloodFill() => Gen.Int.Check(15, seed =>
    {
        var random = new Random(seed);
        var box = $"10,10,{random.Next(16, 300)},{random.Next(16, 300)}";

        var flooded = Draw($" task 81,$FF| task 89,0,0| task 81,0| task 88,{box}");
        Assert.Equal(flooded.ToPng(), Draw($" task 81,$FF| task 91,{box}| task 89,0,0").ToPng());
    });

    [Fact]
    public void ABufferedPictureAppearsWhenItIsShown()
    {
        var machine = EasyProgram.Load(" task 92,17| task 82,1,1| task 23,1| task 94| task 11,$FF00| task 23,1| task 92,16");

        foreach (var colour in (int[])[0, White, White, 0])
        {
            machine.RunToNextFrame();
            Assert.Equal(colour, machine.GetPicture()[1, 1]);
        }
    }

    [Theory]
    [InlineData(" task 33,0| show d1| task 33,$03200258| task 33,2| task 33,0| show d1", "28001E0 3200258")]
    [InlineData(" task 33,$00100010| task 33,0| show d1| task 33,-1| task 33,0| show d1", "28001E0 F000870")]
    [InlineData(" task 92,17| task 80,$123456| task 82,1,1| task 83| show d0", "123456")]
    [InlineData(" task 83,640,0| show d0| task 86,-3,7| task 96,0,0| move.l d2,d7| show d1| show d7", "FFFFFFFF FFFD 7")]
    [InlineData(" task 11,$0502| task 14| task 11,$FF| show d1| task 22,$00020006| show d1", "Hi702 20069")]
    public void TasksReadBack(string source, string expected) => Assert.Equal(expected, EasyProgram.Output(source));

    [Theory]
    [InlineData(" task 14| task 6,9| task 14| task 6,8| task 6,'!'| task 6,10| task 14| task 6,13| task 6,'>'", "Hi     H!|>        Hi")]
    [InlineData(" task 13| task 6,12| task 6,11| task 14", "||||Hi")]
    [InlineData(" task 13| task 3,1| task 11,$0020", "1")]
    [InlineData(" task 13| task 3,123| task 25,0,$00020002,1", "|Hi3")]
    [InlineData(" task 13| task 3,123| task 25,0,$00020002,0", "12|  3")]
    [InlineData(" task 13| task 3,123| task 25,0,$00020003,2", "i|23")]
    [InlineData(" task 13| task 3,123| task 25,0,$00020003,3", " Hi| 12")]
    [InlineData(" task 2| task 4| task 5| task 12,0| task 5", "ab|-7|x")]
    public void TextIsTheSameWhetherOrNotTheProgramHasDrawn(string source, string rows)
    {
        const string Input = "ab\n-7\nxy";
        var plain = EasyProgram.Run(source, Input);
        var drawn = EasyProgram.Run(" task 80,0|" + source, Input);

        Assert.Equal(rows, string.Join('|', plain.GetTextRows()).TrimEnd('|'));
        Assert.Equal(plain.GetTextRows(), drawn.GetTextRows());
        Assert.Equal(plain.GetPicture().ToPng(), drawn.GetPicture().ToPng());
    }

    [Fact]
    public void TextIsDrawnInTheFontOnTheFillColour()
    {
        var machine = EasyProgram.Run(" task 14| task 81,$FF| task 21,$FF00,$01120000| task 95,100,50");
        var picture = machine.GetPicture();

        // The left stroke of each H, and the corners of two cells of 16 by 30.
        Assert.Equal((White, 0x00FF00), (picture[1, 5], picture[103, 60]));
        Assert.Equal((Red, Red, 0, 0), (picture[100, 50], picture[131, 79], picture[132, 79], picture[131, 80]));
        Assert.Equal(["Hi", .. Enumerable.Repeat(string.Empty, 15)], machine.GetTextRows());
    }

    [Fact]
    public void ASnapshotHoldsThePictureAndTheText()
    {
        var machine = EasyProgram.Load(" task 14| task 82,99,99| task 23,1| task 11,$FF00| task 3,7");
        machine.RunToNextFrame();
        var saved = machine.TakeSnapshot();
        machine.Continue();
        Assert.Equal((0, "7"), (machine.GetPicture()[99, 99], machine.GetTextRows()[0]));

        machine.RestoreSnapshot(saved);

        Assert.Equal((White, "Hi"), (machine.GetPicture()[99, 99], machine.GetTextRows()[0]));
    }

    [Fact]
    public void AProgramThatOnlyPrintsNeedsNoBoard() =>
        Assert.Null(EasyProgram.Run(" task 11,$FF00| task 13| task 5| stop #$2000", "x").Processor.Host.Driver);

    [Theory]
    [InlineData("loop task 94| bra loop", false)]
    [InlineData("loop bsr keys| bra loop|keys move.l #32,d1| move.b #19,d0| trap #15| rts", false)]
    [InlineData("loop move.b $E00012,$E00010| bra loop", false)]
    [InlineData(" move.l #tick,$64| moveq #0,d7|loop tst.l d7| beq loop| simhalt|tick moveq #1,d7| rte", false)]
    [InlineData("loop task 6,32| bra loop", true)]
    public void AGamesLoopIsNoMistake(string source, bool isReported)
    {
        var text = EasyProgram.Of(source).Replace(" simhalt\ntext", "text", StringComparison.Ordinal);

        Assert.Equal(isReported ? ["ASM3010"] : [], Assembled.From(EasyProgram.Id, text).Findings.Select(finding => finding[..7]));
    }

    private static Picture Draw(string source) => EasyProgram.Run(source).GetPicture();
}
