using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.PowerPc;

/// <summary>The reference tools for PowerPC, and the same steps by AsmDsl.</summary>
internal static class PowerPcTools
{
    public const string Id = "powerpc";
    public const string As = "powerpc-linux-gnu-as", Ld = "powerpc-linux-gnu-ld", Objcopy = "powerpc-linux-gnu-objcopy";
    public const string Gcc = "powerpc-linux-gnu-gcc", Qemu = "qemu-ppc";

    /// <summary>Assembles source with GNU as into a.o.</summary>
    public static void GnuAssemble(Workspace workspace, string source)
    {
        workspace.Write("a.s", source + "\n");
        workspace.Check(As, "-mppc", "-mregnames", "a.s", "-o", "a.o");
    }

    /// <summary>Links objects with GNU ld into a.out, with the code where AsmDsl puts it.</summary>
    public static void GnuLink(Workspace workspace, params string[] objects) =>
        workspace.Check(Ld, ["-Ttext=0x10000000", "-o", "a.out", .. objects]);

    public static byte[] GnuText(string source)
    {
        using var workspace = new Workspace();
        GnuAssemble(workspace, source);
        GnuLink(workspace, "a.o");
        workspace.Check(Objcopy, "-O", "binary", "-j", ".text", "a.out", "a.bin");
        return File.ReadAllBytes(workspace.PathOf("a.bin"));
    }

    /// <summary>What a program writes on a 7457, which has the square roots that qemu's default processor lacks.</summary>
    public static byte[] QemuOutput(string source)
    {
        using var workspace = new Workspace();
        GnuAssemble(workspace, source);
        GnuLink(workspace, "a.o");
        return workspace.Check(Qemu, "-cpu", "7457", "a.out");
    }

    public static byte[] Text(string source) =>
        [.. new ProgramImage(Assembled.From(Id, source).Image).Segments[0].GetUnits().Select(unit => (byte)unit)];

    /// <summary>The bytes that a program writes, which must be the same in both tiers.</summary>
    public static byte[] Output(string source)
    {
        var program = Assembled.From(Id, source);
        var outputs = Array.ConvertAll(Running.Tiers, tier =>
        {
            using var output = new MemoryStream();
            program.Load(new RunOptions { Output = output, Tiering = tier }).Run();
            return output.ToArray();
        });
        Assert.All(outputs, output => Assert.Equal(outputs[0], output));
        return outputs[0];
    }

    /// <summary>Compares records of one size, and names the first few that differ.</summary>
    public static void AssertSame(byte[] expected, byte[] actual, int size, IReadOnlyList<string> names)
    {
        var differences = expected.Chunk(size).Zip(actual.Chunk(size), names)
            .Where(record => !record.First.SequenceEqual(record.Second))
            .Select(record => $"{record.Third}\nexpected {Words(record.First)}\nfound    {Words(record.Second)}")
            .ToList();
        Assert.True(differences.Count == 0, $"{differences.Count} differ:\n{string.Join('\n', differences.Take(25))}");
        Assert.Equal(expected.Length, actual.Length);

        static string Words(byte[] bytes) => string.Join(' ', bytes.Chunk(4).Select(word => Convert.ToHexString(word)));
    }
}
