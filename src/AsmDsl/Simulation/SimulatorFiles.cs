using System.Text;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>The files and devices of one machine. They live in memory; nothing on disk is touched.</summary>
public sealed class SimulatorFiles
{
    private readonly Dictionary<string, MemoryStream> files = [];
    private readonly Dictionary<string, Stream> attached = [];

    internal SimulatorFiles()
    {
    }

    /// <summary>The names of the files.</summary>
    public IReadOnlyCollection<string> Names => files.Keys;

    /// <summary>Whether there is a file or attached stream of this name.</summary>
    public bool Exists(string name) => files.ContainsKey(name) || attached.ContainsKey(name);

    /// <summary>Makes or replaces a file.</summary>
    public void WriteAllBytes(string name, ReadOnlySpan<byte> bytes)
    {
        var file = new MemoryStream();
        file.Write(bytes);
        files[name] = file;
    }

    /// <summary>Makes or replaces a file, as UTF-8.</summary>
    public void WriteAllText(string name, string text) => WriteAllBytes(name, Encoding.UTF8.GetBytes(text));

    /// <summary>What a file holds now.</summary>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public byte[] ReadAllBytes(string name)
    {
        if (!files.TryGetValue(name, out var file))
        {
            var known = files.Count == 0 ? "none" : string.Join(", ", Names);
            throw new FileNotFoundException($"The machine has no file '{name}'. It has: {known}.", name);
        }

        return file.ToArray();
    }

    /// <summary>What a file holds now, as text.</summary>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public string ReadAllText(string name) => Host.Decode(ReadAllBytes(name));

    /// <summary>Gives the program a stream of your own when it opens this name.</summary>
    public void Attach(string name, Stream stream) => attached[name] = stream;

    internal Stream? Open(string name, FileMode mode, FileAccess access, Action<long> countGrowth)
    {
        if (attached.TryGetValue(name, out var stream))
        {
            return stream;
        }

        var exists = files.TryGetValue(name, out var file);
        var isRefused = exists ? mode == FileMode.CreateNew : mode is FileMode.Open or FileMode.Truncate;
        if (isRefused)
        {
            return null;
        }

        file ??= new MemoryStream();
        files[name] = file;
        if (mode is FileMode.Create or FileMode.Truncate)
        {
            file.SetLength(0);
        }

        return new OpenFile(file, access, countGrowth) { Position = mode == FileMode.Append ? file.Length : 0 };
    }

    /// <summary>A position of its own in a file that may be open more than once.</summary>
    private sealed class OpenFile(MemoryStream file, FileAccess access, Action<long> countGrowth) : Stream
    {
        public override bool CanRead => access.HasFlag(FileAccess.Read);

        public override bool CanWrite => access.HasFlag(FileAccess.Write);

        public override bool CanSeek => true;

        public override long Length => file.Length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            file.Position = Math.Min(Position, file.Length);
            var read = file.Read(buffer, offset, count);
            Position += read;
            return read;
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            countGrowth(Math.Max(0, Position + count - file.Length));
            file.Position = Position;
            file.Write(buffer, offset, count);
            Position += count;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = Math.Max(0, offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length });

        public override void SetLength(long value)
        {
            countGrowth(Math.Max(0, value - file.Length));
            file.SetLength(value);
        }

        public override void Flush()
        {
        }
    }
}
