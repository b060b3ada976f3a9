namespace AsmDsl.Devices;

/// <summary>Which keys are down, by their Windows codes, and the characters that have been typed.</summary>
/// <remarks>
/// The characters are the program's input: the same queue that its system calls read. One stays there until it is taken, so none is lost.
/// </remarks>
internal sealed class Keyboard : Device
{
    public const int None = -1;

    private int[] down = [];

    public int KeysDown => down.Length;

    /// <summary>The code of the key that last went down, or 0.</summary>
    public int LastPressed { get; private set; }

    public int LastReleased { get; private set; }

    /// <summary>The next character without taking it, or <see cref="None"/>. A steady register may show it.</summary>
    public int Peek() => Board.Machine.PollInput();

    /// <summary>Takes the next character, or gives <see cref="None"/>.</summary>
    public int Take() => Peek() == None ? None : Board.Machine.Host.Read();

    public bool IsDown(int code) => Array.IndexOf(down, code) >= 0;

    public void Press(int code)
    {
        down = [.. down.Union([code])];
        LastPressed = code;
        Board.Announce(InputChange.KeyDown);
    }

    public void Release(int code)
    {
        down = [.. down.Except([code])];
        LastReleased = code;
        Board.Announce(InputChange.KeyUp);
    }
}
