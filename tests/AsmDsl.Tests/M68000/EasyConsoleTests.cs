using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.M68000;

/// <summary>TRAP #15. In the sources | stands for a line break.</summary>
public class EasyConsoleTests
{
    private const string Start = "task macro| moveq #\\1,d0| trap #15| endm|start lea text,a1|";
    private const string End = "| task 9|text dc.b 'hello',0| ds.b 100";

    [Theory]
    [InlineData(" moveq #4,d1| task 0| moveq #2,d1| task 1| task 13| task 14", "", "hell\nhehello\nhello")]
    [InlineData(" moveq #-42,d1| task 3| task 17| moveq #5,d2| task 20| moveq #16,d2| task 15", "", "-42hello-42  -42FFFFFFD6")]
    [InlineData(" task 2| task 3| task 13| task 2| task 3", "ab c\r\nlast", "4ab c\n4")]
    [InlineData(" task 18| task 3| task 2| task 14| task 4| task 3", "-7 \nname\n9", "hello-7name9")]
    [InlineData(" task 7| task 3| task 5| task 6| task 7| task 3", "x", "1x0")]
    [InlineData(" task 30| nop| task 31| task 3| moveq #50,d1| task 23| task 8| task 3", "", "4250")]
    [InlineData(" move #$FF00,d1| task 11| task 12| task 16| task 14", "", "hello")]
    public void TextTasksReadAndPrint(string source, string input, string output) => Assert.Equal(output, Running.Run("m68000", Program(source), input).Output);

    [Fact]
    public void ALineIsCutAtEightyCharacters() =>
        Assert.Equal("80next", Running.Run("m68000", Program(" task 2| task 3| task 2| task 14"), new string('x', 90) + "\nnext\n").Output);

    [Fact]
    public void FileTasksUseTheFilesOfTheRun()
    {
        const string Status = "| exg d0,d1| move.l d0,d7| task 3| move.l d7,d1|";
        var machine = Running.Load("m68000", Program(
            $" task 51{Status} task 52| moveq #4,d2| task 54| task 56| task 51| moveq #2,d2| task 55| moveq #9,d2| task 53{Status} task 14| task 53{Status} task 50| task 53{Status}"));
        Assert.Equal("20llllo12", machine.Run().Output);
        Assert.Equal("hell", machine.Files.ReadAllText("hello"));
    }

    private static string Program(string source) => (Start + source + End).Replace('|', '\n');
}
