using AsmDsl.Text;

namespace AsmDsl.Execution;

/// <summary>
/// The numbered devices of one running machine that are files, each named by two hex digits and <c>.dev</c>, and opened on first use.
/// </summary>
internal sealed class DeviceFiles
{
    private readonly Dictionary<(int Device, FileAccess Access), Stream> streams = [];

    /// <summary>The next byte of a device, or -1 at its end.</summary>
    public int Read(IHost host, int device) => Open(host, device, FileMode.Open, FileAccess.Read).ReadByte();

    public void Write(IHost host, int device, params byte[] bytes)
    {
        var stream = Open(host, device, FileMode.Create, FileAccess.Write);
        stream.Write(bytes, 0, bytes.Length);

        // Programs never close a device, and may read it back.
        stream.Flush();
    }

    private Stream Open(IHost host, int device, FileMode mode, FileAccess access)
    {
        if (streams.TryGetValue((device, access), out var stream))
        {
            return stream;
        }

        var number = Numerals.Hex((ulong)device, 2);
        var name = $"{number}.dev";
        var action = access == FileAccess.Read ? "read" : "written";
        return streams[(device, access)] = host.Open(name, mode, access)
            ?? throw new MachineFault(FaultKind.InvalidAddress, $"device {number} cannot be {action}; give the run a file called {name}");
    }
}
