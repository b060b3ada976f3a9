using System.Globalization;
using System.Text;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The supervisor calls of ARMSim#. Each takes its arguments from r0 up. Those that can fail set the carry when they do.</summary>
internal sealed class ArmSimCalls
{
    private const int Halt = 0x11;

    /// <summary>Far more characters than any 32-bit integer has, even with zeros before it.</summary>
    private const int LongestNumber = 64;

    private static readonly int[] Numbers = [0x00, 0x02, Halt, 0x12, 0x13, 0x66, 0x68, 0x69, 0x6A, 0x6B, 0x6C, 0x6D];

    private readonly ArmCpu cpu;
    private readonly CConvention convention;
    private readonly Dictionary<int, Service> services;

    public ArmSimCalls(ArmCpu cpu, CConvention convention)
    {
        this.cpu = cpu;
        this.convention = convention;
        var r0 = cpu.R[0];
        services = new()
        {
            [0x00] = new("write a character", state => state.Host.Write((byte)state[r0]))
            {
                Reads = [r0],
                Model = new(ServiceAction.WritesByte, r0),
            },
            [0x02] = new("write a string", state => state.WriteString(cpu.Memory, state[r0])) { Reads = [r0] },
            [Halt] = new("halt", state => state.Halt()) { Halts = Halting.Always },
            [0x12] = WithResult("allocate", 1, Allocate, failure: 0),
            [0x13] = new("free the heap", FreeAll),
            [0x66] = WithResult("open a file", 2, Open, failure: -1),
            [0x68] = WithCarry("close a file", 1, c => c.Files.Close(c.Word())),
            [0x69] = WithCarry("write a string to a file", 2, c => Write(c.Files[c.Word()], c.StringAt(c.Word()))),
            [0x6A] = WithResult("read a line", 3, ReadLine, failure: 0),
            [0x6B] = WithCarry("write an integer", 2, c => Write(c.Files[c.Word()], Encoding.ASCII.GetBytes(Numerals.Decimal(c.Int())))),
            [0x6C] = WithResult("read an integer", 1, ReadInteger, failure: null),
            [0x6D] = new("read the clock", state => state[r0] = (uint)(state.Steps * 1000 / state.Image.Machine.TicksPerSecond))
            {
                Writes = [r0],
            },
            [Semihosting.Number] = Semihosting.Create(cpu),
        };
    }

    public static bool Has(int number) => Numbers.Contains(number);

    public Service? Find(int number) => services.TryGetValue(number, out var service) ? service : null;

    private static long? Allocate(HostCall c) => (long?)c.Process.Allocations!.Allocate((ulong)c.Word(), c.State.Pc)?.Address;

    private static void FreeAll(IMachineState state)
    {
        var heap = state.Environment.Allocations!;
        foreach (var block in heap.Blocks.Where(block => block.FreedAt is null).ToList())
        {
            heap.Free(block.Address, state.Pc);
        }
    }

    private static long? Open(HostCall c)
    {
        var name = c.Text();
        var descriptor = c.Word() switch
        {
            _ when name.Length == 0 => -1,
            0 => c.Files.Open(name, FileMode.Open, FileAccess.Read, appends: false),
            1 => c.Files.Open(name, FileMode.Create, FileAccess.Write, appends: false),
            2 => c.Files.Open(name, FileMode.OpenOrCreate, FileAccess.Write, appends: true),
            _ => -1,
        };
        return descriptor < 0 ? null : descriptor;
    }

    /// <summary>All three standard handles are one console, so a program may write to handle 0.</summary>
    private static bool Write(OpenFile? file, byte[] bytes)
    {
        if (file is null or { CanWrite: false, Position: not null })
        {
            return false;
        }

        Array.ForEach(bytes, file.Write);
        return true;
    }

    private static OpenFile? Input(HostCall c) => c.Word() switch
    {
        1 or 2 => c.Files[0],
        var handle => c.Files[handle] is { CanRead: true } file ? file : null,
    };

    /// <summary>Stores as much of a line as fits, without its end and with a zero. Gives the number of bytes stored.</summary>
    private static long? ReadLine(HostCall c)
    {
        var file = Input(c);
        var address = c.Word();
        var room = c.Word();
        if (file is null || room == 0)
        {
            return file is null ? null : 0;
        }

        if (file.Peek() < 0)
        {
            return null;
        }

        long stored = 0;
        while (file.Read() is var next and >= 0 and not '\n')
        {
            var endsLine = next == '\r' && file.Peek() == '\n';
            if (!endsLine && stored < room - 1)
            {
                c[address + stored++] = (byte)next;
            }
        }

        c[address + stored] = 0;
        return stored + 1;
    }

    /// <summary>Takes white space, a sign, digits and the character after them, whatever that is.</summary>
    private static long? ReadInteger(HostCall c)
    {
        if (Input(c) is not { } file)
        {
            return null;
        }

        file.SkipSpace();
        var text = new StringBuilder();
        if (file.Peek() is '+' or '-')
        {
            text.Append((char)file.Read());
        }

        while (file.Read() is var next and >= '0' and <= '9' && text.Length < LongestNumber)
        {
            text.Append((char)next);
        }

        return int.TryParse(text.ToString(), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    private Service WithCarry(string name, int arguments, Func<HostCall, bool> succeeds) =>
        new(name, state => state[cpu.C] = succeeds(new HostCall(state, convention)) ? 0UL : 1)
        {
            Reads = [.. cpu.R.Take(arguments)],
            Writes = [cpu.C],
        };

    /// <summary>A call that answers in r0. When it fails r0 gets <paramref name="failure"/>, or is kept if that is null.</summary>
    private Service WithResult(string name, int arguments, Func<HostCall, long?> run, int? failure)
    {
        return new Service(name, Run) { Reads = [.. cpu.R.Take(arguments)], Writes = [cpu.R[0], cpu.C] };

        void Run(IMachineState state)
        {
            var result = run(new HostCall(state, convention));
            state[cpu.C] = result is null ? 1UL : 0;
            if ((result ?? failure) is { } value)
            {
                state[cpu.R[0]] = (uint)value;
            }
        }
    }
}
