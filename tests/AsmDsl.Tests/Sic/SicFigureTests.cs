using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sic;

/// <summary>The figures of Beck's first chapter. The scan has some labels a few lines too early, and the fragments do not halt.</summary>
public class SicFigureTests
{
    [SharedFact]
    public void EveryRowOfTheAddressingFigureLoadsItsValue() => Assert.All(SharedFolder.SpecLines("013", 291, 296).TrimEnd().Split('\n'), row =>
    {
        var columns = row.Trim().Split('\t');
        var start = 0x3000 - (columns[0].Length / 2);
        var machine = Running.Load(
            "sicxe",
            $"P START {start:X}\n BYTE X'{columns[0]}'\n ORG 0x3030\n WORD 0x3600\n ORG 0x3600\n WORD 0x103000\n"
                + " ORG 0x6390\n WORD 0xC303\n ORG 0xC303\n WORD 0x3030");
        machine.Start();
        machine.SetRegister("B", 0x6000);
        machine.SetRegister("X", 0x90);
        machine.Step();
        Assert.Equal(Convert.ToInt32(columns[^1], 16), machine.GetRegister<int>("A"));
    });

    [SharedTheory]
    [InlineData("sic", 326, 329, 334)]
    [InlineData("sicxe", 338, 341, 344)]
    public void DataMoves(string id, int first, int lastCode, int last)
    {
        var machine = Load(id, first, lastCode, last);
        machine.Run();

        Assert.Equal((5, 'Z'), (Word(machine, "ALPHA"), machine.Memory.Read<char>(machine.Image.Symbols["C1"])));
    }

    [SharedTheory]
    [InlineData("sic", 362, 369, 375)]
    [InlineData("sicxe", 376, 384, 389)]
    public void Arithmetic(string id, int first, int lastCode, int last)
    {
        var machine = Load(id, first, lastCode, last);
        Set(machine, "ALPHA", 100);
        Set(machine, "GAMMA", -50);
        Set(machine, "INCR", 7);
        machine.Run();

        Assert.Equal((106, -44), (Word(machine, "BETA"), Word(machine, "DELTA")));
    }

    [SharedTheory]
    [InlineData("sic", 395, 399, 405, 1)]
    [InlineData("sicxe", 409, 414, 417, 2)]
    public void AStringIsCopied(string id, int first, int lastCode, int last, int loopLine)
    {
        var machine = Load(id, first, lastCode, last, loopLine);
        machine.Run();

        Assert.Equal("TEST STRING"u8.ToArray(), machine.Memory.View<byte>(machine.Image.Symbols["STR2"], 11));
    }

    [SharedTheory]
    [InlineData("sic", 439, 449, 454, 2)]
    [InlineData("sicxe", 470, 478, 482, 3)]
    public void ArraysAreAdded(string id, int first, int lastCode, int last, int loopLine)
    {
        var machine = Load(id, first, lastCode, last, loopLine, "ZERO WORD 0\nTHREE WORD 3\nK300 WORD 300");
        for (var i = 0; i < 100; i++)
        {
            Set(machine, "ALPHA", i * i, i);
            Set(machine, "BETA", -i, i);
        }

        machine.Run();

        Assert.Equal(Enumerable.Range(0, 100).Select(i => (i * i) - i), Enumerable.Range(0, 100).Select(i => Word(machine, "GAMMA", i)));
    }

    [SharedFact]
    public void AByteGoesFromDeviceToDevice()
    {
        var machine = Load("sic", 496, 504, 508);
        machine.Files.WriteAllText("F1.dev", "Q!");
        machine.Run();

        Assert.Equal("Q", machine.Files.ReadAllText("05.dev"));
    }

    [SharedTheory]
    [InlineData("sic", 518, 531)]
    [InlineData("sicxe", 533, 545)]
    public void ARoutineReadsARecord(string id, int first, int last)
    {
        byte[] bytes = [.. Enumerable.Range(1, 120).Select(i => (byte)i)];
        var machine = Load(id, first, first, last);
        machine.Files.WriteAllBytes("F1.dev", bytes);
        machine.Run();

        Assert.Equal((byte[])[.. bytes[..100], 0], machine.Memory.View<byte>(machine.Image.Symbols["RECORD"], 101).ToArray());
    }

    private static Simulator Load(string id, int first, int lastCode, int last, int loopLine = 0, string more = "")
    {
        var code = SharedFolder.SpecLines("013", first, lastCode).Split('\n');
        var label = loopLine == 0 ? string.Empty : code[0].Split('\t')[0];
        code[0] = code[0][label.Length..];
        code[loopLine] = label + code[loopLine];

        // Comments that have lost their full stop are left out.
        var rest = SharedFolder.SpecLines("013", lastCode + 1, last).Split('\n').Where(line => line.Trim().Contains('\t', StringComparison.Ordinal));
        return Running.Load(id, string.Join('\n', [.. code, " J *", .. rest, more]));
    }

    private static int Word(Simulator machine, string label, int index = 0) => machine.Memory.Read<int>(machine.Image.Symbols[label] + (3 * index));

    private static void Set(Simulator machine, string label, int value, int index = 0) => machine.Memory.Write(machine.Image.Symbols[label] + (3 * index), value);
}
