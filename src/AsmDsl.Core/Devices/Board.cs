namespace AsmDsl.Devices;

/// <summary>One machine's clock, interrupt lines and devices.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>It is made at the first need, so a program that uses none of this pays nothing.</item>
/// <item>Devices run only in the interpreter or between instructions. Compiled code therefore never sees one change.</item>
/// <item>Every way of changing something calls <see cref="NoteChange"/>, so the processor need not look at the board otherwise.</item>
/// <item>All its state is in a snapshot, and depends only on the program and its input.</item>
/// </list>
/// </remarks>
internal sealed class Board
{
    private readonly List<Device> devices = [];
    private State state = State.Initial;
    private IAddressTranslator? translator;

    public Board(IBoardHost machine)
    {
        Machine = machine;
        Clock = new Clock(machine);
        foreach (var device in CreateDevices())
        {
            Add(device);
        }
    }

    public IBoardHost Machine { get; }

    public Clock Clock { get; }

    public Keyboard Keyboard => Find<Keyboard>()!;

    public Mouse Mouse => Find<Mouse>()!;

    public Speaker Speaker => Find<Speaker>()!;

    /// <summary>The machine's MMU, while it is on.</summary>
    public IAddressTranslator? Translator => translator is { IsOn: true } ? translator : null;

    /// <summary>A bit for each interrupt line that is latched or held, whether or not it is masked.</summary>
    public uint PendingLines
    {
        get
        {
            var lines = state.LatchedLines;
            foreach (var device in devices)
            {
                lines |= device.HeldLines;
            }

            return lines;
        }
    }

    /// <summary>How often the program has finished a picture: see <see cref="EndFrame"/>.</summary>
    public long Frames => state.Frames;

    /// <summary>The tick before which no instruction runs. It is <see cref="Clock.Never"/> while waiting for an interrupt.</summary>
    public long WakeTick => state.WakeTick;

    /// <summary>Whether an interrupt has been taken since the last step. The handler's first instruction runs before another is.</summary>
    public bool HasJustInterrupted => state.InterruptedAt == Machine.Steps;

    /// <summary>A device to use or change. The machine must have one of that type.</summary>
    public T Get<T>()
        where T : Device
    {
        NoteChange();
        return Find<T>() ?? throw new InvalidOperationException($"{Machine.Image.Machine.Id} has no {typeof(T).Name}.");
    }

    /// <summary>A device only to look at, or null.</summary>
    public T? Find<T>()
        where T : class
    {
        foreach (var device in devices)
        {
            if (device is T found)
            {
                return found;
            }
        }

        return null;
    }

    public Device DeviceAt(int number) => devices[number];

    public void Add(Device device)
    {
        device.PlugInto(this, devices.Count);
        devices.Add(device);
        translator ??= device as IAddressTranslator;
    }

    public void NoteChange() => Machine.NoteChange();

    /// <summary>Makes a request that lasts until <see cref="ClearLatch"/>.</summary>
    public void Latch(int line)
    {
        state.LatchedLines |= 1U << line;
        NoteChange();
    }

    public void ClearLatch(int line)
    {
        state.LatchedLines &= ~(1U << line);
        NoteChange();
    }

    /// <summary>Runs no more until some ticks from now. Alarms ring meanwhile, and interrupts wait. It ends a frame.</summary>
    public void Sleep(long ticks) => WaitUntil(Clock.After(ticks));

    /// <summary>After this instruction, runs no more until an interrupt is taken. It ends a frame.</summary>
    public void WaitForInterrupt() => WaitUntil(Clock.Never);

    public void Wake()
    {
        state.WakeTick = 0;
        NoteChange();
    }

    /// <summary>Says that the picture is complete, as when a program shows its off-screen buffer.</summary>
    public void EndFrame()
    {
        state.Frames++;
        NoteChange();
    }

    /// <summary>Has the devices told before the next instruction, since the one that is running may be halfway through a line.</summary>
    public void NoteTextChange()
    {
        state.HasTextChanged = true;
        NoteChange();
    }

    public void Announce(InputChange change)
    {
        NoteChange();
        for (var i = 0; i < devices.Count; i++)
        {
            devices[i].OnInput(change);
        }
    }

    /// <summary>Tells the devices of new input and of the alarms that are due.</summary>
    /// <returns>Whether any alarm was.</returns>
    public bool RunDevices()
    {
        var hasRung = false;
        while (Clock.TakeDue() is { } alarm)
        {
            devices[alarm.Device].OnAlarm(alarm);
            hasRung = true;
        }

        while (state.HasTextChanged)
        {
            state.HasTextChanged = false;
            Announce(InputChange.Text);
        }

        return hasRung;
    }

    /// <summary>Offers the pending requests to the processor, which may divert to a handler.</summary>
    public bool TryInterrupt()
    {
        var isSleeping = WakeTick != Clock.Never && WakeTick > Clock.Now;
        var pending = PendingLines;
        if (pending == 0 || isSleeping || HasJustInterrupted || Machine.Image.Machine.Interrupts?.TryTake(Machine, pending) != true)
        {
            return false;
        }

        state.InterruptedAt = Machine.Steps;
        Wake();
        return true;
    }

    public Snapshot Save() => new(state, Clock.Save(), [.. devices.Select(device => device.Clone())]);

    /// <summary>Goes back to a snapshot, or with null to before the board was made. Devices that were added since then stay.</summary>
    public void Restore(Snapshot? saved)
    {
        state = saved?.State ?? State.Initial;
        Clock.Restore(saved?.Clock);
        var number = 0;
        foreach (var device in saved?.Devices.Select(each => each.Restore()) ?? CreateDevices())
        {
            device.PlugInto(this, number);
            devices[number++] = device;
        }

        translator = Find<IAddressTranslator>();
        NoteChange();
    }

    private IEnumerable<Device> CreateDevices() =>
        [new Keyboard(), new Mouse(), new Speaker(), .. Machine.Image.Machine.CreateDevices(Machine.Host)];

    private void WaitUntil(long tick)
    {
        state.WakeTick = tick;
        EndFrame();
    }

    internal struct State
    {
        public uint LatchedLines;
        public long Frames;
        public long WakeTick;
        public long InterruptedAt;
        public bool HasTextChanged;

        public static State Initial => new() { InterruptedAt = -1 };
    }

    internal sealed record Snapshot(State State, Clock.Snapshot Clock, Device[] Devices);
}
