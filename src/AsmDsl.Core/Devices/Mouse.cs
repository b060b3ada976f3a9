namespace AsmDsl.Devices;

/// <summary>The mouse as it is, and as it was just after a button last went down or up.</summary>
internal sealed class Mouse : Device
{
    public MouseState Current { get; private set; }

    public MouseState AtLastPress { get; private set; }

    public MouseState AtLastRelease { get; private set; }

    public void Update(MouseState next)
    {
        var before = Current;
        Current = next;
        if (next.X != before.X || next.Y != before.Y)
        {
            Board.Announce(InputChange.MouseMove);
        }

        if ((next.Flags & ~before.Flags & MouseFlags.Buttons) != 0)
        {
            AtLastPress = next;
            Board.Announce(InputChange.MouseDown);
        }

        if ((before.Flags & ~next.Flags & MouseFlags.Buttons) != 0)
        {
            AtLastRelease = next;
            Board.Announce(InputChange.MouseUp);
        }
    }
}
