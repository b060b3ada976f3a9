using AsmDsl.Devices;

namespace Machines.Tests.Mips;

public class BricksTests
{
    private const int Unit = 8, PaddleRow = 30;
    private const int Black = 0x000000, White = 0xFFFFFF, Silver = 0xB0C0D0;

    [Fact]
    public void AKeyMovesThePaddle()
    {
        var game = new Bricks();
        game.RunToNextFrame();
        Assert.Equal(Black, ColourAt(game, 10, PaddleRow));

        game.PressKey(ConsoleKey.A);
        game.RunToNextFrame();

        Assert.Equal(Silver, ColourAt(game, 10, PaddleRow));
        Assert.Equal(Black, ColourAt(game, 16, PaddleRow));
    }

    [Fact]
    public void TheBallKnocksOutABrick()
    {
        var game = new Bricks();
        game.Type("aa");
        game.RunFor(TimeSpan.FromSeconds(2));

        Assert.Equal(1, game.Score);
        game.GetPicture().AssertMatches("Mips/bricks.png");
    }

    [Fact]
    public void ThePaddleSendsTheBallBack()
    {
        var game = new Bricks();

        // The ball is above the paddle after 35 moves, turns in the next, and then rises.
        for (var moves = 0; moves <= 37; moves++)
        {
            game.RunToNextFrame();
        }

        Assert.Equal(White, ColourAt(game, 14, 28));
    }

    [Fact]
    public void AMissEndsTheGame() => Assert.Equal("Bricks: 1\n", new Bricks().Run("ddd").Output);

    private static int ColourAt(Bricks game, int column, int row) => game.GetPicture()[column * Unit, row * Unit];
}
