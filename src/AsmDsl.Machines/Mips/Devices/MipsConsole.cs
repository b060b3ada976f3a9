using AsmDsl.Devices;

namespace AsmDsl.Machines.Mips;

/// <summary>The keyboard and the display of SPIM and MARS, each with a control word and a data word.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>A key stays in the input until the program has dealt with it, so none is lost.</item>
/// <item>The next comes after a pause, as from a person. Games read the data word again for each key that they know, and handlers
/// leave a key in a variable for the main loop to find.</item>
/// </list>
/// </remarks>
internal sealed class MipsConsole(bool isMars) : RegisterDevice
{
    public const ulong Address = 0xFFFF0000, Length = 16;

    private const ulong KeyControl = 0, KeyData = 4, DisplayControl = 8, DisplayData = 12;
    private const uint Ready = 1, InterruptEnable = 2;
    private const int KeyAlarm = 0, DisplayAlarm = 1;
    private const int PolledPause = 1_000, InterruptingPause = 10_000;

    private readonly int keyLine = isMars ? 0 : 3;
    private readonly int displayLine = isMars ? 1 : 2;
    private readonly int ticksPerCharacter = isMars ? 5 : 1_000;

    private uint keyEnable;
    private uint lastKey;
    private bool isPausing;
    private bool hasShownReady;
    private bool isKeyRequestOver;
    private uint displayControl = Ready;
    private uint lastSent;

    // The lines that it holds, and for which the handler has been entered.
    private uint takenLines;

    private bool HasKey => !isPausing && Board.Keyboard.Peek() != Keyboard.None;

    public override bool IsSteady(ulong offset) => (offset & ~3UL) switch
    {
        KeyControl => hasShownReady || !HasKey,
        KeyData => !HasKey,
        _ => true,
    };

    public override ulong Load(ulong offset, int cells)
    {
        var word = (offset & ~3UL) switch
        {
            KeyControl => ReadKeyControl(),
            KeyData => TakeKey(),
            DisplayControl => displayControl,
            _ => lastSent,
        };
        return word >> (int)(8 * (offset & 3));
    }

    public override void Store(ulong offset, ulong value, int cells)
    {
        switch (offset)
        {
            case KeyControl:
                ControlKeyboard((uint)value);
                break;
            case KeyData when isMars:
                lastKey = (uint)value;
                break;
            case DisplayControl:
                ControlDisplay((uint)value);
                break;
            case DisplayData:
                Send((uint)value);
                break;
        }
    }

    public override void OnAlarm(Alarm alarm)
    {
        if (alarm.Tag == KeyAlarm)
        {
            isPausing = false;
            UpdateKeyRequest();
        }
        else
        {
            displayControl |= Ready;
            Request(displayLine, (displayControl & InterruptEnable) != 0);
        }
    }

    public override void OnInput(InputChange change) => UpdateKeyRequest();

    public void NoteTaken(uint lines) => takenLines |= lines & HeldLines;

    /// <summary>
    /// Ends the requests on some lines. Handlers clear all of Cause as they leave, so one that has come since the handler began stays.
    /// </summary>
    public void Withdraw(uint lines, bool isInHandler)
    {
        var ended = lines & (isInHandler ? takenLines : HeldLines);
        if ((ended & (1U << displayLine)) != 0)
        {
            Request(displayLine, false);
        }

        if ((ended & (1U << keyLine)) != 0)
        {
            isKeyRequestOver = true;
            Request(keyLine, false);
        }
    }

    private void Request(int line, bool isRequested)
    {
        HoldLine(line, isRequested);
        takenLines &= HeldLines;
    }

    private void UpdateKeyRequest()
    {
        // A system call may have taken the key instead.
        if ((hasShownReady || isKeyRequestOver) && !HasKey)
        {
            hasShownReady = false;
            isKeyRequestOver = false;
        }

        Request(keyLine, keyEnable != 0 && !isKeyRequestOver && HasKey);
    }

    private uint ReadKeyControl()
    {
        hasShownReady = HasKey;
        return hasShownReady ? keyEnable | Ready : keyEnable;
    }

    private uint TakeKey()
    {
        if (HasKey)
        {
            lastKey = (uint)Board.Keyboard.Take();
            Pause();
        }

        return lastKey;
    }

    private void Pause()
    {
        isPausing = true;
        SetAlarm(Board.Clock.After(keyEnable != 0 ? InterruptingPause : PolledPause), KeyAlarm);
        UpdateKeyRequest();
    }

    private void ControlKeyboard(uint value)
    {
        var isEnabling = (value & InterruptEnable) > keyEnable;
        keyEnable = value & InterruptEnable;
        isKeyRequestOver &= !isEnabling;
        if (isMars && hasShownReady && (value & Ready) == 0)
        {
            // The word is plain memory in MARS, so a program can dismiss a key by clearing it.
            TakeKey();
        }
        else if (isEnabling && !hasShownReady)
        {
            Pause();
        }

        UpdateKeyRequest();
    }

    private void ControlDisplay(uint value)
    {
        var isEnabling = (value & ~displayControl & InterruptEnable) != 0;
        displayControl = isMars ? value : (displayControl & Ready) | (value & InterruptEnable);
        if ((value & InterruptEnable) == 0)
        {
            Request(displayLine, false);
        }
        else if (isEnabling && !isMars)
        {
            Request(displayLine, (displayControl & Ready) != 0);
        }
    }

    private void Send(uint word)
    {
        if ((displayControl & Ready) == 0)
        {
            return;
        }

        lastSent = word;
        if (isMars)
        {
            Board.Get<MarsTextWindow>().Show(word);
        }
        else
        {
            Board.Machine.Host.Write((byte)word);
        }

        displayControl &= ~Ready;
        Request(displayLine, false);
        SetAlarm(Board.Clock.After(ticksPerCharacter), DisplayAlarm);
    }
}
