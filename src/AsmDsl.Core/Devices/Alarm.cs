namespace AsmDsl.Devices;

/// <summary>An event that waits on the clock. It is plain data, so that a snapshot can hold it.</summary>
/// <param name="Tick">When it is due.</param>
/// <param name="Device">The <see cref="Devices.Device.Number"/> of the device to tell.</param>
/// <param name="Tag">Tells apart the alarms of one device.</param>
internal readonly record struct Alarm(long Tick, int Device, int Tag);
