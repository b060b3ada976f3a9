using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;

namespace AsmDsl.Machines.Arm;

/// <summary>ARM's part of the ELF format. The comments give the relocations' names, without R_ARM_.</summary>
internal static class ArmElf
{
    private const ushort MachineNumber = 40;
    private const uint EabiVersion5 = 0x05000000;
    private const ulong BuiltinMask = 0xFFFF00F0, BuiltinBits = 0xE7FB00F0;
    private const ulong FirstByteOfCall = 0xEB;
    private const ulong HalfField = 0x000F0FFF;

    private static readonly ElfRelocationKind[] Relocations =
    [
        Data(2, 4), Data(5, 2), Data(8, 1), // ABS32, ABS16, ABS8
        Data(3, 4) with { IsRelative = true }, // REL32
        Branch(28) with { Suits = bits => bits >> 24 == FirstByteOfCall }, // CALL
        Branch(29), // JUMP24
        new(43, 4, 16, Function: ArmHalves.Lower) { Mask = HalfField }, // MOVW_ABS_NC
        new(44, 4, 16, Function: ArmHalves.Upper) { Mask = HalfField }, // MOVT_ABS
        new(45, 4, 16, IsRelative: true, Function: ArmHalves.Lower) { Mask = HalfField }, // MOVW_PREL_NC
        new(46, 4, 16, IsRelative: true, Function: ArmHalves.Upper) { Mask = HalfField }, // MOVT_PREL

        // These are only read.
        Branch(1), Branch(27), Data(38, 4), // PC24, PLT32, TARGET1
        new(0, 0, 0), new(40, 4, 0), // NONE, V4BX
    ];

    public static ElfTarget Plain { get; } = new(MachineNumber, 0x1000, Relocations)
    {
        Flags = EabiVersion5,
        HasAddends = false,
        IsMarker = name => name is ['$', 'a' or 'd' or 't'] or ['$', 'a' or 'd' or 't', '.', ..],
        RefuseMarker = name => name[1] == 't'
            ? "this ELF file holds Thumb code, which is not supported; compile with -marm, and give the objects without the C library"
            : null,
    };

    /// <summary>Under Linux nothing would call main, or catch its return.</summary>
    public static ElfTarget Linux { get; } = Plain with
    {
        StartUp = image => CStartUp.StartsAtMain(image) ? CallMain(image) : null,
        CheckExecutable = (program, diagnostics) => CLibrary.WarnOfBuiltins(program, diagnostics, IsBuiltin),
    };

    private static bool IsBuiltin(ulong word) => (word & BuiltinMask) == BuiltinBits;

    private static ElfRelocationKind Data(uint type, int bytes) => new(type, bytes, 8 * bytes) { IsForData = true };

    private static ElfRelocationKind Branch(uint type) => new(type, 4, 24, IsRelative: true, Shift: 2) { Bias = ArmCpu.PcOffset };

    /// <summary>Passes argc, argv and the environment to main, and its result to exit.</summary>
    private static string CallMain(Image image) => FormattableString.Invariant($"""
        _start: ldr r0, [sp]; add r1, sp, #4; add r2, r1, r0, lsl #2; add r2, r2, #4
        ldr r3, ={image.Entry}; blx r3; mov r7, #1; svc 0
        """);
}
