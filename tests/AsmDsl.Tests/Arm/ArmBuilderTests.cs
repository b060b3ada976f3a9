using AsmDsl.Arm;
using static AsmDsl.Arm.ArmAddress;
using static AsmDsl.Arm.ArmCondition;
using static AsmDsl.Arm.ArmDoubleRegister;
using static AsmDsl.Arm.ArmRegister;
using static AsmDsl.Arm.ArmSingleRegister;

namespace AsmDsl.Tests.Arm;

/// <summary>The operators and conversions that make ARM's operands in C#.</summary>
public class ArmBuilderTests
{
    private static readonly Dictionary<string, Func<ArmBuilder, ArmBuilder>> Calls = new()
    {
        ["add r0, r1, #4; addeq r0, r1, r2; subs r0, r0, #-1"] = a => a.Add(R0, R1, 4).Add(R0, R1, R2, Eq).Subs(R0, R0, -1, Al),
        ["mov r0, r1, lsl #2; mov r0, r1, asr #3; mov r0, r1, lsr #4"] = a => a.Mov(R0, R1 << 2).Mov(R0, R1 >> 3).Mov(R0, R1 >>> 4),
        ["mov r0, r1, lsl r2; mov r0, r1, asr r2; mov r0, r1, lsr r2"] = a => a.Mov(R0, R1 << R2).Mov(R0, R1 >> R2).Mov(R0, R1 >>> R2),
        ["eorhs r0, r0, r1, ror #8; mvn r0, r1, rrx"] = a => a.Eor(R0, R0, ArmOperand.Ror(R1, 8), Hs).Mvn(R0, ArmOperand.Rrx(R1)),
        ["lsl r0, r1, #2; lsrs r0, r1, r2; mov r0, #1001"] = a => a.Lsl(R0, R1, 2).Lsrs(R0, R1, R2).Mov(R0, 1001),
        ["ldr r0, [r1]; ldr r0, [sp, #4]; strb r0, [fp, #-4]"] = a => a.Ldr(R0, R1).Ldr(R0, Sp + 4).Strb(R0, Fp - 4),
        ["ldrh r0, [r1, r2]; ldrsb r0, [r1, -r2]"] = a => a.Ldrh(R0, R1 + R2).Ldrsb(R0, R1 - R2),
        ["ldr r0, [r1, r2, lsl #2]; str r0, [r1, -r2, lsl #2]"] = a => a.Ldr(R0, R1 + (R2 << 2)).Str(R0, R1 - (R2 << 2)),
        ["ldr r0, [r1, #4]!; ldrne r0, [r1], -r2"] = a => a.Ldr(R0, PreIndexed(R1, 4)).Ldr(R0, PostIndexed(R1, -R2), Ne),
        ["ldr r0, [r1, r2]"] = a => a.Ldr(R0, R1 - -R2),
        ["x: ldr r0, x; adr r1, x; ble x"] = a => a.Label(out var x).Ldr(R0, x).Adr(R1, "x").B(x, Le),
        ["x: ldr r0, =255; ldrgt r1, =0x12345; ldr r2, =x"] = a =>
            a.Label("x").LdrLiteral(R0, 255).LdrLiteral(R1, 0x12345, Gt).LdrLiteral(R2, "x"),
        ["push {r4-r6, lr}; push {lr}; popeq {r0, r2, pc}"] = a => a.Push(R4.To(R6) | Lr).Push(Lr).Pop(R0 | R2 | Pc, Eq),
        ["ldmia r0!, {r1, r2}; stmfdne sp, {r1}"] = a => a.Ldmia(R0, R1 | R2, writeBack: true).Stmfd(Sp, R1, Ne),
        ["vpush {d8-d10}; vpop {s16}; vldr d0, [r0, #-8]"] = a => a.Vpush(D8.To(D10)).Vpop(S16).Vldr(D0, R0 - 8),
        ["vmov.f32 s0, #1.5; vmov.f32 s0, s1; vldr d1, =0.1"] = a => a.VmovF32(S0, 1.5).VmovF32(S0, S1).VldrLiteral(D1, 0.1),
        ["vcmp.f64 d0, #0; vmrs apsr_nzcv, fpscr; vaddmi.f64 d0, d1, d2"] = a => a.VcmpF64(D0, 0).Vmrs().VaddF64(D0, D1, D2, Mi),
        ["ubfx r0, r1, #4, #8; uxtb r0, r1, ror #8"] = a => a.Ubfx(R0, R1, 4, 8).Uxtb(R0, ArmOperand.Ror(R1, 8)),
    };

    public static TheoryData<string> Sources => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Sources))]
    public void CallsGiveTheBytesOfTheirText(string source) =>
        Assert.Equal(ArmTools.Text(source), Calls[source](new ArmBuilder()).Build().Segments[0].GetUnits().Select(unit => (byte)unit));

    [Fact]
    public void AnOperandThatTheInstructionLacksIsAnError()
    {
        var found = new ArmBuilder().Ldrh(R0, R1 + (R2 << 1)).Add(R0, R0, -R1).Add(R0, R0, 257).Check();
        Assert.Equal(["ASM1001", "ASM1004", "ASM1004"], found.Select(diagnostic => diagnostic.Id).Order());
    }

    [Fact]
    public void TheSimulatorNamesEveryRegister()
    {
        var image = new ArmBuilder().Label("main").VmovF64(D1, 2.5).Mov(Ip, 7).Cmp(Ip, 7).Mov(R0, 0).Bx(Lr).Build();
        var machine = new ArmSimulator(image);
        machine.RunUntil(image.Symbols["main"] + 12);
        Assert.Equal((2.5, 7u, 7u, true), (machine.Registers.D1, machine.Registers.R12, machine.Registers.Ip, machine.Registers.Z));
    }
}
