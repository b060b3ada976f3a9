using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>Stands on the board for a user's device. That cannot be cloned, so a clone of this holds its saved state instead.</summary>
internal sealed class UserDevice(IClockedDevice device, IDevice fitted) : RegisterDevice
{
    private object? saved;

    /// <summary>Puts a device on the board, and gives what to attach at its addresses.</summary>
    public static RegisterPort Connect(IClockedDevice device, IMachineState machine, MemorySpace space, ulong start)
    {
        var added = new UserDevice(device, new MappedDevice(device, machine, space));
        machine.Board.Add(added);
        var number = added.Number;
        device.Connect(new DeviceConnection(machine.Board, number));
        return new RegisterPort(machine, space, start, board => (RegisterDevice)board.DeviceAt(number));
    }

    public override ulong Load(ulong offset, int cells) => fitted.Load(offset, cells);

    public override void Store(ulong offset, ulong value, int cells) => fitted.Store(offset, value, cells);

    public override bool IsSteady(ulong offset) => device.IsSteady((long)offset);

    public override void OnAlarm(Alarm alarm) => device.OnAlarm();

    public override Device Clone()
    {
        var copy = (UserDevice)base.Clone();
        copy.saved = device.Save();
        return copy;
    }

    public override Device Restore()
    {
        device.Restore(saved);
        return base.Clone();
    }
}
