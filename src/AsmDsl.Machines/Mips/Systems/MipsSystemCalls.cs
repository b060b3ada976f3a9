using System.Globalization;
using System.Text;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Machines.Shared.Libc;
using AsmDsl.Machines.Shared.Unix;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>
/// One system call, as SPIM makes it, or as MARS does if SPIM lacks it. It reads only the registers that it needs, because a checked
/// run takes each read for a use.
/// </summary>
internal readonly struct MipsSystemCalls(IMachineState machine, MipsCpu cpu)
{
    private const int Exit = 10, ExitWithStatus = 17;
    private const int LongestNumberLine = 255, LongestFileName = 1024;
    private const int UsualNoteLength = 1000;

    // MARS's flags for opening a file are 0, 1 and 9.
    private const int MarsAppends = 0x8;

    private IHost Host => machine.Host;

    private MipsProcess Process => (MipsProcess)machine.Environment;

    private FileTable Files => Process.FilesOf(machine);

    private int A0 => (int)machine[cpu.A0];

    private int A1 => (int)machine[cpu.A1];

    private int A2 => (int)machine[cpu.A2];

    private HostCall Memory => new(machine, (CConvention)machine.Image.Machine.Convention);

    public static Service ServiceFor(MipsCpu cpu) => new("system call", HandlerFor(cpu))
    {
        Reads = [cpu.V0],
        Writes = [cpu.V0, cpu.A0, cpu.A1, cpu.F[0], cpu.F[1]],
        Halts = Halting.Sometimes,
        HaltsWhen = new ExitCondition(cpu.V0, 32, Exit, ExitWithStatus),
        ModelOfTask = machine => machine[cpu.V0] switch
        {
            1 => new(ServiceAction.WritesInteger, cpu.A0),
            5 => new(ServiceAction.ReadsIntegerLine, cpu.V0),
            11 => new(ServiceAction.WritesByte, cpu.A0),
            _ => null,
        },
    };

    private static Action<IMachineState> HandlerFor(MipsCpu cpu) =>
        cpu.IsMars ? machine => new MarsSystemCalls(machine, cpu).Run() : machine => new MipsSystemCalls(machine, cpu).Run();

    private static string Format(char letter, FloatParts number, int precision) =>
        (number.IsNegative ? "-" : string.Empty) + CReals.Magnitude(letter, number, precision);

    public void Run()
    {
        switch ((int)machine[cpu.V0])
        {
            case 1: Host.Write(Numerals.Decimal(A0)); break;
            case 2: Host.Write(Format('f', FloatFormat.Single.Unpack(machine[cpu.F[12]]), 8)); break;
            case 3: Host.Write(Format('g', FloatFormat.Double.Unpack((machine[cpu.F[13]] << 32) | machine[cpu.F[12]]), 18)); break;
            case 4: machine.WriteString(cpu.Memory, (uint)A0); break;
            case 5: Set(cpu.V0, CNumberReader.Clamp(NumberLine().ReadInteger(10) ?? 0, 64, isSigned: true)); break;
            case 6: Set(cpu.F[0], NumberLine().ReadReal(FloatFormat.Single) ?? 0); break;
            case 7: SetDouble(NumberLine().ReadReal(FloatFormat.Double) ?? 0); break;
            case 8: ReadString((uint)A0, A1); break;
            case 9: Set(cpu.V0, (long)Grow(A0)); break;
            case Exit: machine.Halt(); break;
            case 11: Host.Write((byte)A0); break;
            case 12: Set(cpu.V0, Host.Read() is > 0 and var character ? character : '\n'); break;
            case 13: Set(cpu.V0, Open(FileName((uint)A0), A1)); break;
            case 14: Set(cpu.V0, Files[A0] is { CanRead: true } source ? Read(source, (uint)A1, A2) : -1); break;
            case 15: Set(cpu.V0, Files[A0] is { CanWrite: true } target ? Write(target, (uint)A1, A2) : -1); break;
            case 16: Set(cpu.V0, Files.Close(A0) ? 0 : -1); break;
            case ExitWithStatus: machine.Halt((byte)A0); break;
            case var number: RunMars(number); break;
        }
    }

    private void RunMars(int number)
    {
        var random = Process.Random;
        switch (number)
        {
            case 30: SetPair(cpu.A1, cpu.A0, machine.Board.Clock.Milliseconds); break;
            case 31: PlayNote(); break;
            case 32: Sleep(A0); break;
            case 33: Sleep(PlayNote()); break;
            case 34: Host.Write("0x" + A0.ToString("x8", CultureInfo.InvariantCulture)); break;
            case 35: Host.Write(Convert.ToString(A0, 2).PadLeft(32, '0')); break;
            case 36: Host.Write(Numerals.Decimal((uint)A0)); break;
            case 40: random.Seed(A0, A1); break;
            case 41: Set(cpu.A0, random.Next(Host, A0, 32)); break;
            case 42 when A1 > 0: Set(cpu.A0, random.Below(Host, A0, A1)); break;
            case 42:
                throw new MachineFault(FaultKind.InvalidInput,
                    $"the bound of a random number, in $a1, must be above 0, not {Numerals.Decimal(A1)}");
            case 43: DrawSingle(random); break;
            case 44: DrawDouble(random); break;
            case >= 50 and <= 59: new MarsDialogs(machine, cpu).Run(number); break;
            default:
                var message = $"there is no system call {Numerals.Decimal(number)}; $v0 may be 1 to 17, 30 to 36, 40 to 44, or 50 to 59";
                throw new MachineFault(FaultKind.UnhandledTrap, message) { Code = (int)ExceptionCode.SystemCall };
        }
    }

    private void Sleep(int milliseconds) => machine.Board.Sleep(machine.Board.Clock.TicksInMilliseconds(milliseconds));

    /// <summary>Records a note, and gives its length in milliseconds.</summary>
    private int PlayNote()
    {
        var length = A1 < 0 ? UsualNoteLength : A1;
        machine.Board.Speaker.Play($"note {Numerals.Decimal(A0)} for {Numerals.Decimal(length)} ms");
        return length;
    }

    private void DrawSingle(MarsRandom random)
    {
        var fraction = FloatFormat.Single.Round(isNegative: false, random.Next(Host, A0, 24), -24, Rounding.Nearest);
        Set(cpu.F[0], (long)fraction.Bits);
    }

    private void DrawDouble(MarsRandom random)
    {
        var high = random.Next(Host, A0, 26);
        var low = random.Next(Host, A0, 27);
        SetDouble(BitConverter.DoubleToInt64Bits(((high << 27) + low) / (double)(1L << 53)));
    }

    public void Set(Register register, long value) => machine[register] = (uint)value;

    private void SetPair(Register high, Register low, long value)
    {
        machine[high] = (uint)(value >> 32);
        machine[low] = (uint)value;
    }

    public void SetDouble(long bits) => SetPair(cpu.F[1], cpu.F[0], bits);

    /// <summary>The input up to and with the next line end, or as much of that as is wanted.</summary>
    public static IEnumerable<byte> Line(IHost host, int most)
    {
        for (var count = 0; count < most && host.Read() is >= 0 and var next; count++)
        {
            yield return (byte)next;
            if (next == '\n')
            {
                break;
            }
        }
    }

    /// <summary>A number is the start of a line, and the rest is dropped. With none there, SPIM gives zero.</summary>
    private CNumberReader NumberLine() => new(new OpenFile(Host, new MemoryStream([.. Line(Host, LongestNumberLine)]), FileAccess.Read));

    private void ReadString(uint address, int size)
    {
        if (size <= 0)
        {
            return;
        }

        foreach (var value in Line(Host, size - 1))
        {
            machine.Store(cpu.Memory, address++, value);
        }

        machine.Store(cpu.Memory, address, 0);
    }

    private ulong Grow(int bytes)
    {
        var heap = Process.Allocations;
        var first = Process.Layout.HeapStart(machine.Image);
        var size = (ulong)Bits.AlignUp(bytes, 4);
        heap.SkipTo(first);
        var start = heap.End;
        var fits = bytes >= 0 && start + size <= first + Process.Layout.HeapLength;
        if (!fits || (size > 0 && heap.Allocate(size, machine.Pc) is null))
        {
            var left = Numerals.Decimal((long)(first + Process.Layout.HeapLength - start));
            throw new MachineFault(FaultKind.MemoryLimit, $"sbrk was asked for {Numerals.Decimal(bytes)} bytes, but can give 0 to {left}");
        }

        // Programs count on the zeros, so a checked run, which listens to the heap, must see them written. In any other run
        // the bytes stay as they are, since a program may have written beyond its last block.
        var zeroed = heap.Changed is null ? 0 : size;
        for (var address = start; address < start + zeroed; address += 4)
        {
            machine.Store(cpu.Memory, address, 0, 4);
        }

        return start;
    }

    public string FileName(uint address) => Encoding.UTF8.GetString(Memory.StringAt(address, LongestFileName));

    private int Open(string name, int flags)
    {
        var linux = Process.OpenFlags;
        var access = OpenFlags.AccessOf(flags);
        var appendsAsMars = (flags & MarsAppends) != 0;
        var mode = flags switch
        {
            OpenFlags.WriteOnly => FileMode.Create,
            _ when appendsAsMars => linux.ModeOf(flags | linux.Create),
            _ when access == FileAccess.Read => linux.ModeOf(flags & ~linux.Truncate),
            _ => linux.ModeOf(flags),
        };
        return Files.Open(name, mode, access, appends: appendsAsMars || (flags & linux.Append) != 0);
    }

    private long Read(OpenFile file, uint address, int most) => most < 0 ? -1 : Memory.Read(file, address, most, file.IsTerminal);

    private long Write(OpenFile file, uint address, int count) => count < 0 ? -1 : Memory.Write(file, address, count);
}
