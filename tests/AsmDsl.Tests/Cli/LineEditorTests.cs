using System.Text;
using AsmDsl.Cli.Debugging;
using CsCheck;

namespace AsmDsl.Tests.Cli;

/// <summary>Keys are written as text: arrows stand for themselves, and ⇤ ⇥ ⌫ ⌦ for Home, End, Backspace and Delete.</summary>
public sealed class LineEditorTests
{
    private readonly Queue<char> keys = new();
    private readonly StringBuilder written = new();
    private readonly LineEditor editor;

    public LineEditorTests() => editor = new LineEditor(() => KeyFor(keys.Dequeue()), text => written.Append(text));

    [Theory]
    [InlineData("step\r", "step")]
    [InlineData("step\n", "step")]
    [InlineData("sep←←t\r", "step")]
    [InlineData("←ab→→c\r", "abc")]
    [InlineData("tep⇤s⇥ 2\r", "step 2")]
    [InlineData("tep\u0001s\u0005 2\r", "step 2")]
    [InlineData("⌫stex⌫p\r", "step")]
    [InlineData("xrun⌦⇤⌦\r", "run")]
    [InlineData("old new←←←\u0015\r", "new")]
    [InlineData("a\t\e\u0004b\r", "ab")]
    [InlineData("\u0004", null)]
    [InlineData("\u001A", null)]
    public void KeysEditTheLine(string typed, string? expected) => Assert.Equal(expected, Read(typed));

    [Theory]
    [InlineData("↑\r", "two")]
    [InlineData("↑↑\r", "one")]
    [InlineData("↑↑↑↓\r", "two")]
    [InlineData("↑↓↓\r", "")]
    [InlineData("↑⌫⌫en\r", "ten")]
    public void TheHistoryHoldsCommandsWithoutBlanksRepeatsOrInput(string typed, string expected)
    {
        Array.ForEach(["one\r", "two\r", "\r", "two\r"], command => Read(command));
        Assert.Equal("42", Read("↑42\r", isCommand: false));

        Assert.Equal(expected, Read(typed));
    }

    [Fact]
    public void ControlCStartsACommandAfresh()
    {
        Assert.Equal("b", Read("a\u0003b\r"));
        Assert.Equal("> a^C\n> b\n", written.ToString());
    }

    [Fact]
    public void ControlCAbandonsTheProgramsInput()
    {
        Assert.Throws<OperationCanceledException>(() => Read("1\u0003", isCommand: false));
        Assert.Equal("> 1^C\n", written.ToString());
    }

    [Fact]
    public void TheTerminalShowsThePromptAndTheLineThatIsReturned() => Gen.Char["abc←→↑↓⇤⇥⌫⌦\u0015"].Array[0, 30].Sample(
        typed =>
        {
            written.Clear();
            var line = Read(new string(typed) + "\r");
            Assert.Equal("> " + line, Display(written.ToString()));
        },
        seed: "0000000000a1",
        iter: 300,
        threads: 1);

    private static ConsoleKeyInfo KeyFor(char symbol)
    {
        var key = symbol switch
        {
            '←' => ConsoleKey.LeftArrow,
            '→' => ConsoleKey.RightArrow,
            '↑' => ConsoleKey.UpArrow,
            '↓' => ConsoleKey.DownArrow,
            '⇤' => ConsoleKey.Home,
            '⇥' => ConsoleKey.End,
            '⌫' => ConsoleKey.Backspace,
            '⌦' => ConsoleKey.Delete,
            '\r' => ConsoleKey.Enter,
            _ => ConsoleKey.None,
        };
        return new ConsoleKeyInfo(key == ConsoleKey.None ? symbol : '\0', key, shift: false, alt: false, control: false);
    }

    /// <summary>What one row of a terminal holds after some text, backspaces and codes that erase to the end.</summary>
    private static string Display(string output)
    {
        var row = new StringBuilder();
        var column = 0;
        foreach (var character in output.TrimEnd('\n').Replace("\e[K", "\e"))
        {
            if (character == '\b')
            {
                column--;
            }
            else if (character == '\e')
            {
                row.Length = column;
            }
            else
            {
                row.Length = Math.Max(row.Length, column + 1);
                row[column++] = character;
            }
        }

        return row.ToString();
    }

    private string? Read(string typed, bool isCommand = true)
    {
        Array.ForEach(typed.ToCharArray(), keys.Enqueue);
        return editor.ReadLine("> ", isCommand);
    }
}
