namespace AsmDsl.Devices;

/// <summary>A memory device that also uses the machine's clock and interrupts, and whose state can be part of a snapshot.</summary>
public interface IClockedDevice : IMemoryDevice
{
    /// <summary>Is called by <see cref="SimulatorMemory.Map"/>, with the connection to keep.</summary>
    void Connect(DeviceConnection connection);

    /// <summary>Is called between two instructions, when the time given to <see cref="DeviceConnection.SetAlarm"/> has passed.</summary>
    void OnAlarm()
    {
    }

    /// <summary>
    /// Whether reading at an offset changes nothing, and gives the same until the device is next written, is read elsewhere, has its
    /// alarm, or the machine is run again. <see cref="IMemoryDevice.Read"/> may then be skipped, so that polling is as quick as memory.
    /// </summary>
    bool IsSteady(long offset) => false;

    /// <summary>A copy of the device's state, for a snapshot. Its alarm and its interrupt lines are saved for it.</summary>
    object? Save() => null;

    /// <summary>Goes back to what <see cref="Save"/> gave, which may be used again and so must not be changed.</summary>
    void Restore(object? state)
    {
    }
}
