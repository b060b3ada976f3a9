using AsmDsl.Devices;
using AsmDsl.Execution;

namespace AsmDsl.Machines.Sic;

/// <summary>Passes loads and stores that start at one address on to memory, and tells a <see cref="PolledByte"/> of the loads.</summary>
internal sealed class PolledBytePort(IMachineState machine, ulong address, Func<Board, PolledByte> find) : IBoardPort
{
    public static void Map<T>(IMachineState machine, ulong address)
        where T : PolledByte =>
        machine.Attach(machine.Image.Machine.DataSpace, address, 1, new PolledBytePort(machine, address, board => board.Find<T>()!));

    public ulong Load(ulong offset, int cells)
    {
        var board = machine.Board;
        var space = machine.Image.Machine.DataSpace;
        find(board).Refresh();
        var value = board.Machine.Peek(space, address, cells);

        // The other bytes of a word can change without the board's knowing.
        if (cells == 1)
        {
            board.Machine.NoteSteadyRegister(space, address, cells, value);
        }

        return value;
    }

    public void Store(ulong offset, ulong value, int cells)
    {
        machine.Board.Machine.Poke(address, value, cells);
        machine.Board.NoteChange();
    }
}
