using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Devices;

/// <summary>Expected values follow from the reference MMU's tables of access codes and fault status bits.</summary>
public class SparcMmuTests
{
    private const long Contexts = 0x100000, Regions = 0x100400, OtherRegions = 0x100800;

    // Each is the start of 16 MiB.
    private const long Virtual = 0x40000000, Physical = 0x02000000;

    /// <summary>Each digit is the kind of fault for one access code: none, protection (2) or privilege (3).</summary>
    [Theory]
    [InlineData("lda [%g2] 10, %g3", 0, "00002033")]
    [InlineData("sta %g3, [%g2] 10", 4, "20202233")]
    [InlineData("lda [%g2] 8, %g3", 2, "22000233")]
    [InlineData("ld [%g2], %g3", 1, "00002000")]
    [InlineData("st %g3, [%g2]", 5, "20202020")]
    [InlineData("lda [%g2] 9, %g3", 3, "22000200")]
    public void EachAccessCodeAllowsWhatItShould(string access, int kindOfAccess, string faults)
    {
        for (var code = 0; code < 8; code++)
        {
            // With faults suppressed, the status can be read without a handler.
            var machine = Mapped($"{access}\n mov 0x300, %g1\n lda [%g1] 4, %g4\n lda [%g1] 4, %g5", code, control: 3);
            machine.Run();

            var kind = faults[code] - '0';
            Assert.Equal(kind == 0 ? 0 : 0x100 | (kindOfAccess << 5) | (kind << 2) | 2, machine.GetRegister<int>("%g4"));
            Assert.Equal(0, machine.GetRegister<int>("%g5"));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CodeRunsAtItsVirtualAddress(bool isChecked)
    {
        var machine = Mapped("call %g2\n nop", code: 2, options: new RunOptions { Checked = isChecked });

        // mov %o7, %g1; call .+8; nop; jmp %g1 + 8; mov %o7, %g5
        machine.Memory.View<uint>(Physical, 5).CopyFrom([0x8210000F, 0x40000002, 0x01000000, 0x81C06008, 0x8A10000F]);
        machine.Run();

        Assert.Equal(Virtual + 4, machine.GetRegister<long>("%g5"));
    }

    [Fact]
    public void AFetchFromAPageWithoutTheRightIsAFault()
    {
        var fault = Assert.Throws<MachineFaultException>(() => Mapped("jmp %g2\n nop", code: 1).Run());

        Assert.Equal(FaultKind.PageFault, fault.Kind);
        Assert.Contains("fetch 0x40000000: its entry in the MMU's level 1 table does not", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AContextHasItsOwnTablesAndAPhysicalAccessUsesNone()
    {
        const string Source = """
            ld [%g2], %g3
            mov 0x200, %g1
            mov 1, %o0
            sta %o0, [%g1] 4
            ld [%g2], %g4
            lda [%g2] 0x20, %g5
            add %g2, 0x400, %g1
            lda [%g1] 3, %g6
            """;
        var machine = Mapped(Source, code: 0);
        machine.Memory.Write(Contexts + 4, (int)(OtherRegions >> 4) + 1);
        machine.Memory.Write(OtherRegions, 0x0E);
        machine.Memory.Write(OtherRegions + 0x100, 0x00300002);
        machine.Memory.Write(Physical, 11);
        machine.Memory.Write(0x03000000, 22);
        machine.Memory.Write(Virtual, 33);
        var snapshot = machine.TakeSnapshot();

        for (var i = 0; i < 2; i++)
        {
            machine.Run();
            Assert.Equal([11, 22, 33, 0x00300022], ((string[])["%g3", "%g4", "%g5", "%g6"]).Select(machine.GetRegister<int>));
            machine.RestoreSnapshot(snapshot);
        }
    }

    /// <summary>Runs some lines with the first 16 MiB mapped to themselves, and %g2 pointing at a region with an access code.</summary>
    private static Simulator Mapped(string lines, int code, int control = 1, RunOptions? options = null)
    {
        var source = $"""
            _start: set {Contexts >> 4}, %g2
                    mov 0x100, %g1
                    sta %g2, [%g1] 4
                    mov {control}, %g1
                    sta %g1, [%g0] 4
                    set {Virtual}, %g2
            {lines}
                    ta 0
            """;
        var machine = Running.Load("sparc-bare", source, options);
        machine.Memory.Write(Contexts, (int)(Regions >> 4) + 1);
        machine.Memory.Write(Regions, 0x0E);
        machine.Memory.Write(Regions + 0x100, (int)(Physical >> 4) | (code << 2) | 2);
        return machine;
    }
}
