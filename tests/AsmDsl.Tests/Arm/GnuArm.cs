using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>The GNU tools for ARM, and qemu.</summary>
internal static class GnuArm
{
    public const string As = "arm-linux-gnueabihf-as", Ld = "arm-linux-gnueabihf-ld", Objcopy = "arm-linux-gnueabihf-objcopy";
    public const string Gcc = "arm-linux-gnueabihf-gcc", Qemu = "qemu-arm";

    /// <summary>Assembles source into an object file, and gives that.</summary>
    public static byte[] Assemble(Workspace workspace, string source, string name = "a.o")
    {
        workspace.Write("a.s", source + "\n");
        workspace.Check(As, "-march=armv7ve", "-mfpu=vfpv3-d16", "a.s", "-o", name);
        return File.ReadAllBytes(workspace.PathOf(name));
    }

    /// <summary>Links objects into a.out, with the code and data where AsmDsl puts them, and gives that.</summary>
    public static byte[] Link(Workspace workspace, params string[] objects)
    {
        workspace.Check(Ld, ["-Ttext=0x10000", "-Tdata=0x20000", "-o", "a.out", .. objects]);
        return File.ReadAllBytes(workspace.PathOf("a.out"));
    }

    /// <summary>Little-endian words in hex.</summary>
    public static string Words(IEnumerable<byte> bytes) =>
        string.Join(' ', bytes.Chunk(4).Select(word => Convert.ToHexString([.. word.Reverse()])));

    public static string Words(Assembled program, int segment = 0) =>
        Words(new ProgramImage(program.Image).Segments[segment].GetUnits().Select(unit => (byte)unit));
}
