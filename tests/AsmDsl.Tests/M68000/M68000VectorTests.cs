using System.IO.Compression;
using System.Text.Json;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.M68000;

/// <summary>Single instructions against SingleStepTests/m68000, which was made with MAME's microcoded core.</summary>
public class M68000VectorTests
{
    private const long AddressMask = 0xFFFFFF;

    [SharedFact]
    public void TheInterpreterPassesEveryVector() => CheckAll(Tiering.InterpretOnly);

    [SharedFact]
    public void CompiledCodePassesEveryVector() => CheckAll(Tiering.CompileAtOnce);

    private static void CheckAll(Tiering tier)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(SharedFolder.PathOf("vectors/m68000.jsonl.gz")), CompressionMode.Decompress));
        var (empty, count, failures, interpreted) = (Assembled.From("m68000", string.Empty), 0, new List<string>(), new List<string>());
        for (; reader.ReadLine() is { } line; count++)
        {
            var vector = JsonSerializer.Deserialize<Vector>(line, JsonSerializerOptions.Web)!;
            var machine = empty.Load(new RunOptions { Tiering = tier });
            var differences = string.Join(", ", Differences(vector, machine));
            if (machine.Processor.CompiledSteps == 0 && !vector.LeavesCompiledCode)
            {
                interpreted.Add(vector.Name);
            }

            if (differences.Length > 0)
            {
                failures.Add($"{vector.Group} {vector.Name}: {differences}");
            }
        }

        Assert.Equal(12_300, count);
        Assert.True(failures.Count == 0, $"{failures.Count} failed:\n{string.Join('\n', failures.DistinctBy(failure => failure.Split(' ')[0]))}");

        // An access that straddles two pages is the interpreter's too, but those are few.
        Assert.True(tier == Tiering.InterpretOnly || interpreted.Count < 10, $"{interpreted.Count} were not compiled: {string.Join("; ", interpreted.Take(12))}");
    }

    private static IEnumerable<string> Differences(Vector vector, Simulator machine)
    {
        var memory = machine.Processor.Memory(machine.Processor.Machine.DataSpace);
        var bytes = vector.Memory.ToDictionary(pair => pair[0], pair => (byte)pair[1]);
        machine.Pc = vector.Before["pc"];
        foreach (var (name, value) in vector.Before.Where(entry => entry.Key != "pc"))
        {
            machine.SetRegister(name, (uint)value);
        }

        Array.ForEach(vector.Memory, pair => machine.Memory.Write(pair[0], (byte)pair[1]));
        WarmPages(memory, [.. vector.Memory.Concat(vector.Written).Select(pair => (ulong)pair[0]).DistinctBy(address => address & ~memory.Image.OffsetMask)]);

        // Nor does compiled code grow the call stack.
        machine.Processor.Calls.Push(0, 0);
        machine.Processor.Calls.Clear();
        machine.Step();
        Array.ForEach(vector.Written, pair => bytes[pair[0]] = (byte)pair[1]);

        (string What, long Expected, long Found)[] checks =
        [
            .. vector.Before.Select(entry => (entry.Key, Expected: vector.After.GetValueOrDefault(entry.Key, entry.Value))).Select(entry => entry.Key == "pc"
                ? (entry.Key, entry.Expected & AddressMask, machine.Pc)
                : (entry.Key, entry.Expected, machine.GetRegister<uint>(entry.Key))),
            .. bytes.Select(entry => ($"byte {entry.Key:X}", (long)entry.Value, (long)machine.Memory.Read<byte>(entry.Key))),
            ("bytes that are not zero", bytes.Values.Count(value => value != 0),
                memory.WrittenPages.Sum(page => page.Value.Length - page.Value.AsSpan().Count((byte)0))),
            ("cycles", vector.Cycles, machine.Cycles),
        ];
        return checks.Where(check => check.Expected != check.Found).Select(check => $"{check.What} is {check.Found:X} for {check.Expected:X}");
    }

    /// <summary>Compiled code leaves a page that is not in the cache to the interpreter. Misses also grow the cache, until the pages stop evicting each other.</summary>
    private static void WarmPages(AddressSpace memory, ulong[] addresses)
    {
        while (addresses.Any(address => memory.Cache[(int)(address >> memory.Image.PageShift) & (memory.Cache.Length - 1)].WriteTag != (address & ~memory.Image.OffsetMask)))
        {
            Array.ForEach(addresses, address => memory.Store(address, memory.Load(address, 1), 1));
        }
    }

    private sealed record Vector(
        string Group, string Name, Dictionary<string, long> Before, long[][] Memory, Dictionary<string, long> After, long[][] Written, long Cycles)
    {
        /// <summary>Whether it takes an exception, whose frame is six bytes, or turns tracing on. Both are the environment's work in either tier.</summary>
        public bool LeavesCompiledCode =>
            After.GetValueOrDefault("ssp") == Before["ssp"] - 6 || (Group == "CHK" && Cycles >= 38) || After.GetValueOrDefault("sr") >= 0x8000;
    }
}
