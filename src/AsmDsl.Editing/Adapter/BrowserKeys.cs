namespace AsmDsl.Editing.Adapter;

/// <summary>Translates the names that a browser's <c>KeyboardEvent.key</c> gives keys.</summary>
internal static class BrowserKeys
{
    // The two characters on each key of a US keyboard, in the order of the keys' codes.
    private const string DigitKeys = "0)1!2@3#4$5%6^7&8*9(";
    private const string FirstSignKeys = ";:=+,<-_.>/?`~";
    private const string SecondSignKeys = "[{\\|]}'\"";

    /// <summary>What a key types, if anything.</summary>
    public static string TextOf(string key) => key switch
    {
        "Enter" => "\n",
        "Tab" => "\t",
        "Backspace" => "\b",
        "Escape" => "\e",
        _ => key.EnumerateRunes().Count() == 1 ? key : string.Empty,
    };

    /// <summary>A key's Windows code, if it has one.</summary>
    public static int? CodeOf(string key) => key switch
    {
        " " => (int)ConsoleKey.Spacebar,
        "Shift" => 0x10,
        "Control" => 0x11,
        "Alt" => 0x12,
        "ArrowLeft" or "ArrowRight" or "ArrowUp" or "ArrowDown" => (int)Enum.Parse<ConsoleKey>(key["Arrow".Length..] + "Arrow"),
        [var letter] when char.IsAsciiLetter(letter) => char.ToUpperInvariant(letter),
        [var sign] => Among(DigitKeys, sign, ConsoleKey.D0)
            ?? Among(FirstSignKeys, sign, ConsoleKey.Oem1)
            ?? Among(SecondSignKeys, sign, ConsoleKey.Oem4),
        _ => Enum.GetNames<ConsoleKey>().Contains(key) ? (int)Enum.Parse<ConsoleKey>(key) : null,
    };

    private static int? Among(string keys, char character, ConsoleKey first) =>
        keys.IndexOf(character) is >= 0 and var index ? (int)first + (index / 2) : null;
}
