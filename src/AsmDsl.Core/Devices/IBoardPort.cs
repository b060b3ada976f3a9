using AsmDsl.Execution;

namespace AsmDsl.Devices;

/// <summary>Answers at some addresses on the board's behalf. It keeps no state of its own, so a snapshot lacks nothing.</summary>
internal interface IBoardPort : IDevice;
