using System.Text;
using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>The file tasks of EASy68K's TRAP #15, on the files that the run has been given. Each answers in D0.W.</summary>
internal sealed class EasyFiles(M68000Cpu cpu, IMachineState state)
{
    private const ulong Success = 0;
    private const ulong EndOfFile = 1;
    private const ulong Failure = 2;
    private const ulong ReadOnly = 3;
    private const int LongestPath = 260;

    private readonly Stream?[] open = new Stream?[8];

    private ulong Buffer => state[cpu.A[1]];

    public void CloseAll()
    {
        Array.ForEach(open, stream => stream?.Dispose());
        Array.Clear(open, 0, open.Length);
    }

    /// <summary>Carries out a task, or returns false if it is not about files.</summary>
    public bool Run(int task)
    {
        if (task is not ((>= 50 and <= 56) or 59))
        {
            return false;
        }

        ulong result;
        try
        {
            result = Perform(task, state[cpu.D[1]]);
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            result = Failure;
        }

        state.WriteLow(cpu.D[0], result, 16);
        return true;
    }

    private ulong Perform(int task, ulong id)
    {
        var stream = id < (ulong)open.Length ? open[id] : null;
        var count = state[cpu.D[2]];
        switch (task)
        {
            case 50:
                CloseAll();
                return Success;
            case 51 or 52 or 59:
                return Open(task == 52 ? FileMode.Create : FileMode.Open, keep: task != 59);
            case 53 when stream is not null:
                return Read(stream, count);
            case 54 when stream is not null && count <= cpu.Memory.AddressMask:
                for (ulong i = 0; i < count; i++)
                {
                    stream.WriteByte((byte)state.Load(cpu.Memory, Buffer + i));
                }

                stream.Flush();
                return Success;
            case 55 when stream is not null && count <= int.MaxValue:
                stream.Position = (long)count;
                return Success;
            case 56 when stream is not null:
                stream.Dispose();
                open[id] = null;
                return Success;
            default:
                return Failure;
        }
    }

    private ulong Open(FileMode mode, bool keep)
    {
        var id = Array.IndexOf(open, null);
        if ((keep && id < 0) || OpenStream(mode) is not { } stream)
        {
            return Failure;
        }

        var result = stream.CanWrite ? Success : ReadOnly;
        if (keep)
        {
            open[id] = stream;
            state[cpu.D[1]] = (ulong)id;
        }
        else
        {
            stream.Dispose();
        }

        return result;
    }

    // A file that may not be written is opened for reading.
    private Stream? OpenStream(FileMode mode)
    {
        var name = Enumerable.Range(0, LongestPath).Select(i => (byte)state.Load(cpu.Memory, Buffer + (ulong)i)).TakeWhile(c => c != 0);
        var path = Encoding.UTF8.GetString([.. name]);
        return state.Host.Open(path, mode, FileAccess.ReadWrite)
            ?? (mode == FileMode.Open ? state.Host.Open(path, mode, FileAccess.Read) : null);
    }

    private ulong Read(Stream stream, ulong wanted)
    {
        ulong count = 0;
        for (; count < wanted && stream.ReadByte() is >= 0 and var next; count++)
        {
            state.Store(cpu.Memory, Buffer + count, (byte)next);
        }

        state[cpu.D[2]] = count;
        return count == 0 && wanted > 0 ? EndOfFile : Success;
    }
}
