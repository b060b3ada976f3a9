using AsmDsl.Devices;

namespace AsmDsl.Machines.M68000;

/// <summary>Presses a key for each character of the input, so that a program which watches keys can be played from a stream.</summary>
/// <remarks>
/// The key of the next character stays down until the program has asked about it, read it or been interrupted by it. It goes up a
/// little later, and the next follows after a pause. Once a test or a person has pressed a real key, this does nothing more.
/// </remarks>
internal sealed class TypedKeys : Device
{
    private const int MillisecondsDownOrUp = 50;
    private const int None = 0, Backspace = 8, Tab = 9, Enter = 13, Escape = 27;

    private int held;
    private bool isWatched;
    private bool isTaken;
    private bool isPausing;
    private bool hasRealKeys;

    /// <summary>The program has begun to watch keys, or is doing so again.</summary>
    public void Watch()
    {
        isWatched = true;
        PressNext();
    }

    /// <summary>The program has seen that a key is down.</summary>
    public void NoteSeen(int code)
    {
        if (code == held && IsWaitingToBeTaken())
        {
            Take();
            StartTiming();
        }
    }

    /// <summary>The program has read from the input.</summary>
    public void NoteRead()
    {
        if (IsWaitingToBeTaken())
        {
            isTaken = true;
            StartTiming();
        }
    }

    public override void OnInput(InputChange change)
    {
        if (change == InputChange.Text)
        {
            PressNext();
        }

        hasRealKeys |= change == InputChange.KeyDown && Board.Keyboard.LastPressed != held;
    }

    public override void OnAlarm(Alarm alarm)
    {
        // A key waits for as long as its interrupt does.
        if (!isTaken && (Board.PendingLines & InterruptLines()) != 0)
        {
            StartTiming();
        }
        else if (held == None)
        {
            isPausing = false;
            PressNext();
        }
        else
        {
            Release();
        }
    }

    private static int CodeOf(int character) => character switch
    {
        >= 'a' and <= 'z' => character - 'a' + 'A',
        (>= 'A' and <= 'Z') or (>= '0' and <= '9') or ' ' or Backspace or Tab or Escape => character,
        '\n' or '\r' => Enter,
        _ => None,
    };

    private bool IsWaitingToBeTaken() => held != None && !isTaken;

    private uint InterruptLines()
    {
        var sources = Board.Find<InterruptSources>()!;
        return ((1U << sources.LevelOf(InputChange.KeyDown)) | (1U << sources.LevelOf(InputChange.KeyUp))) & ~1U;
    }

    private void StartTiming() => SetAlarm(Board.Clock.After(Board.Clock.TicksInMilliseconds(MillisecondsDownOrUp)));

    private void PressNext()
    {
        var isBusy = held != None || isPausing;
        if (isBusy || !isWatched || hasRealKeys)
        {
            return;
        }

        held = CodeOf(Board.Keyboard.Peek());
        if (held == None)
        {
            return;
        }

        isTaken = false;
        Board.Keyboard.Press(held);
        if (InterruptLines() != 0)
        {
            StartTiming();
        }
    }

    // A terminal sends nothing until Enter is pressed, so the line's end after a key is no key itself.
    private void Take()
    {
        Board.Keyboard.Take();
        if (Board.Keyboard.Peek() == '\r' && held != Enter)
        {
            Board.Keyboard.Take();
        }

        if (Board.Keyboard.Peek() == '\n' && held != Enter)
        {
            Board.Keyboard.Take();
        }

        isTaken = true;
    }

    private void Release()
    {
        if (!isTaken)
        {
            Take();
        }

        Board.Keyboard.Release(held);
        held = None;
        isTaken = false;
        isPausing = true;
        StartTiming();
    }
}
