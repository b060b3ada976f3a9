using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>The reference tools for ARM.</summary>
internal static class ArmTools
{
    public const string As = "arm-linux-gnueabihf-as", Ld = "arm-linux-gnueabihf-ld", Objcopy = "arm-linux-gnueabihf-objcopy";
    public const string Gcc = "arm-linux-gnueabihf-gcc", Qemu = "qemu-arm";

    public static byte[] GnuText(string source, params string[] linkOptions)
    {
        using var workspace = new Workspace();
        GnuBuild(workspace, source, linkOptions);
        workspace.Check(Objcopy, "-O", "binary", "-j", ".text", "a.out", "a.bin");
        return File.ReadAllBytes(workspace.PathOf("a.bin"));
    }

    public static byte[] QemuOutput(string source)
    {
        using var workspace = new Workspace();
        GnuBuild(workspace, source);
        return workspace.Check(Qemu, "a.out");
    }

    public static byte[] Text(string source) => BytesOf(Assembled.From("arm", source));

    /// <summary>The bytes that a program writes in one tier.</summary>
    public static byte[] Output(Assembled program, Tiering tier)
    {
        using var output = new MemoryStream();
        program.Load(new RunOptions { Output = output, Tiering = tier }).Run();
        return output.ToArray();
    }

    /// <summary>Compares records of some words each, and names those that differ.</summary>
    public static void AssertSame(byte[] expected, byte[] actual, int words, IEnumerable<string> names)
    {
        var differences = expected.Chunk(4 * words).Zip(actual.Chunk(4 * words), names)
            .Where(record => !record.First.SequenceEqual(record.Second))
            .Select(record => $"{record.Third}\n  expected {Words(record.First)}\n  found    {Words(record.Second)}")
            .ToList();
        Assert.True(differences.Count == 0, $"{differences.Count} differ:\n{string.Join('\n', differences.Take(30))}");
        Assert.Equal(expected, actual);
    }

    public static string Words(byte[] bytes) => string.Join(' ', bytes.Chunk(4).Select(word => $"{BitConverter.ToUInt32(word):X8}"));

    /// <summary>The first segment of a program, as words in hex.</summary>
    public static string Words(Assembled program) => Words(BytesOf(program));

    /// <summary>Assembles source with GNU as into a.o, and gives that.</summary>
    public static byte[] Assemble(Workspace workspace, string source)
    {
        workspace.Write("a.s", source + "\n");
        workspace.Check(As, "-W", "-march=armv7ve", "-mfpu=vfpv4-d16", "a.s", "-o", "a.o");
        return File.ReadAllBytes(workspace.PathOf("a.o"));
    }

    /// <summary>Links objects with GNU ld into a.out, with the code where AsmDsl puts it, and gives that.</summary>
    public static byte[] Link(Workspace workspace, params string[] arguments)
    {
        workspace.Check(Ld, ["-Ttext=0x10000", "-o", "a.out", .. arguments]);
        return File.ReadAllBytes(workspace.PathOf("a.out"));
    }

    private static byte[] BytesOf(Assembled program) =>
        [.. new ProgramImage(program.Image).Segments[0].GetUnits().Select(unit => (byte)unit)];

    private static void GnuBuild(Workspace workspace, string source, params string[] linkOptions)
    {
        Assemble(workspace, source);
        Link(workspace, [.. linkOptions, "a.o"]);
    }
}
