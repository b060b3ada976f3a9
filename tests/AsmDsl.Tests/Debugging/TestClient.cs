using System.Text;
using AsmDsl.Debugging;

namespace AsmDsl.Tests.Debugging;

/// <summary>A client of the debugger's engine that has no console, and keeps its files in memory.</summary>
internal sealed class TestClient : IDebugClient, IFileStore, IDisposable
{
    private readonly ProgramStreams streams;

    public TestClient() => streams = new ProgramStreams(this);

    /// <summary>All the output that the engine has passed on.</summary>
    public string Shown { get; private set; } = string.Empty;

    public Func<string?> Keyboard { get; set; } = () => null;

    public Action<long>? Progress { get; set; }

    public Dictionary<string, byte[]> Files { get; } = [];

    public Action<string>? Prompt => null;

    public Debugger Load(string machine, string text, RunOptions? options = null)
    {
        var source = AssemblySource.FromText("p.s", text);
        return new Debugger(Assembler.Assemble(machine, source).GetImageOrThrow(), [source], options ?? new RunOptions(), streams, this);
    }

    public Debugger Load(ProgramImage image) => new(image, [], new RunOptions(), streams, this);

    public string? ReadInput() => Keyboard() is { } line ? line + "\n" : null;

    public void OnOutput(ReadOnlySpan<byte> bytes, bool isError) => Shown += Encoding.UTF8.GetString(bytes);

    public void OnProgress(long steps, bool isReplay) => Progress?.Invoke(steps);

    public void OnRunStarted()
    {
    }

    public void OnRunEnded()
    {
    }

    public bool TryRead(string name, out byte[]? content)
    {
        content = Files.GetValueOrDefault(name);
        return true;
    }

    public void Write(string name, byte[] content) => Files[name] = content;

    public void Dispose() => streams.Dispose();
}
