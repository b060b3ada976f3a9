using System.Buffers.Binary;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Elf;

/// <summary>
/// ELF objects or static executables. It names no type of the ELF library, which therefore loads only when such a file is read or written.
/// </summary>
internal sealed class ElfFormat(ElfTarget target, bool isRelocatable) : ObjectFormat
{
    private const int ByteOrderOffset = 5;
    private const int MachineOffset = 18;
    private const byte MostSignificantFirst = 2;

    public override string Name => isRelocatable ? "obj" : "elf";

    public override bool IsRelocatable => isRelocatable;

    /// <summary>A machine's own formats, and ELF if it has that.</summary>
    public static IReadOnlyList<ObjectFormat> WithOwn(Machine machine) => machine.Elf is { } elf
        ? [.. machine.ObjectFormats, new ElfFormat(elf, isRelocatable: true), new ElfFormat(elf, isRelocatable: false)]
        : machine.ObjectFormats;

    /// <summary>The number of the machine that a file is for; 0 if it is cut short before that, and null if it is no ELF file.</summary>
    public static int? MachineOf(byte[] content)
    {
        if (content is not [0x7F, (byte)'E', (byte)'L', (byte)'F', ..])
        {
            return null;
        }

        if (content.Length < MachineOffset + 2)
        {
            return 0;
        }

        var field = content.AsSpan(MachineOffset);
        return IsBigEndian(content) ? BinaryPrimitives.ReadUInt16BigEndian(field) : BinaryPrimitives.ReadUInt16LittleEndian(field);
    }

    public static bool IsBigEndian(byte[] content) => content.Length > ByteOrderOffset && content[ByteOrderOffset] == MostSignificantFirst;

    public override bool Recognizes(string path, byte[] content) => MachineOf(content) == target.Number;

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        [ElfLoader.Load(machine, path, content, diagnostics)];

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics) =>
        isRelocatable ? ElfObjectWriter.Write(program, target, diagnostics) : ElfExecutableWriter.Write(program, target, diagnostics);
}
