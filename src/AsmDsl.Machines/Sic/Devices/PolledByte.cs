using AsmDsl.Devices;

namespace AsmDsl.Machines.Sic;

/// <summary>A device that sets one byte of ordinary memory, which the program polls and then clears.</summary>
internal abstract class PolledByte(ulong address) : Device
{
    protected ulong Value
    {
        get => Board.Machine.Peek(Board.Machine.Image.Machine.DataSpace, address, cells: 1);
        set
        {
            Board.Machine.Poke(address, value, cells: 1);
            Board.NoteChange();
        }
    }

    /// <summary>Runs before the program reads the byte. Running it again must change nothing, until the board has changed.</summary>
    public abstract void Refresh();
}
