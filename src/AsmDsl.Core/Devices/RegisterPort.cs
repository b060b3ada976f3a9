using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>Joins some addresses to a device on the board, whichever clone of it is there now.</summary>
internal sealed class RegisterPort(IMachineState machine, MemorySpace space, ulong start, Func<Board, RegisterDevice> find) : IBoardPort
{
    public ulong Load(ulong offset, int cells)
    {
        var device = find(machine.Board);
        var isSteady = device.IsSteady(offset);
        var value = device.Load(offset, cells) & Bits.Mask(space.WidthOf(cells));
        if (isSteady)
        {
            device.Board.Machine.NoteSteadyRegister(space, start + offset, cells, value);
        }
        else
        {
            device.Board.NoteChange();
        }

        return value;
    }

    public void Store(ulong offset, ulong value, int cells)
    {
        machine.Board.NoteChange();
        find(machine.Board).Store(offset, value, cells);
    }
}
