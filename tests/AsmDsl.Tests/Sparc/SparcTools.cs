using System.Security.Cryptography;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

/// <summary>The reference tools for SPARC, and the digests in which their long outputs are frozen.</summary>
internal static class SparcTools
{
    public const string As = "sparc64-linux-gnu-as", Ld = "sparc64-linux-gnu-ld", Objcopy = "sparc64-linux-gnu-objcopy", Gcc = "sparc64-linux-gnu-gcc",
        Qemu = "qemu-sparc";

    public static string Digest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..16];

    /// <summary>Assembles source with GNU as into a.o.</summary>
    public static void GnuAssemble(this Workspace workspace, string source)
    {
        workspace.Write("a.s", source + "\n");
        workspace.Check(As, "-32", "-Av8", "a.s", "-o", "a.o");
    }

    /// <summary>Links objects with GNU ld into a.out, with the code where AsmDsl puts it.</summary>
    public static void GnuLink(this Workspace workspace, params string[] objects) =>
        workspace.Check(Ld, ["-m", "elf32_sparc", "-Ttext=0x10000", "-o", "a.out", .. objects]);

    public static byte[] GnuText(string source)
    {
        using var workspace = new Workspace();
        workspace.GnuAssemble(source);
        workspace.GnuLink("a.o");
        workspace.Check(Objcopy, "-O", "binary", "-j", ".text", "a.out", "a.bin");
        return File.ReadAllBytes(workspace.PathOf("a.bin"));
    }

    public static byte[] QemuOutput(string source)
    {
        using var workspace = new Workspace();
        workspace.GnuAssemble(source);
        workspace.GnuLink("a.o");
        return workspace.Check(Qemu, "a.out");
    }

    public static byte[] Text(string source) => [.. new ProgramImage(Assembled.From("sparc", source).Image).Segments[0].GetUnits().Select(unit => (byte)unit)];

    /// <summary>The bytes that a program writes, which must be the same in both tiers.</summary>
    public static byte[] Output(string source)
    {
        var program = Assembled.From("sparc", source);
        var outputs = Array.ConvertAll(Running.Tiers, tier =>
        {
            using var output = new MemoryStream();
            program.Load(new RunOptions { Output = output, Tiering = tier }).Run();
            return output.ToArray();
        });
        Assert.Equal(outputs[0], outputs[1]);
        return outputs[0];
    }

    /// <summary>Compares records of one size, and names the first that differs.</summary>
    public static void AssertSame(byte[] expected, byte[] actual, int size, IReadOnlyList<string> names)
    {
        foreach (var (theirs, ours, name) in expected.Chunk(size).Zip(actual.Chunk(size), names))
        {
            Assert.True(theirs.SequenceEqual(ours), $"{name}\nexpected {Convert.ToHexString(theirs)}\nfound    {Convert.ToHexString(ours)}");
        }

        Assert.Equal(expected, actual);
    }

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
