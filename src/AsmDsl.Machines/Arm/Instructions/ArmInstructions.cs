namespace AsmDsl.Machines.Arm;

/// <summary>The table of A32 and scalar VFP. Where the architecture leaves a choice of bits, it encodes as GNU as does.</summary>
internal static class ArmInstructions
{
    public static void AddTo(ArmMachine machine)
    {
        machine.Instructions.LooksBack = true;
        var operands = new ArmOperands(machine);
        var data = new ArmDataProcessing(machine, operands);
        ArmTable[] tables =
        [
            data, new ArmLoads(machine, operands, data), new ArmControl(machine, operands), new ArmProducts(machine, operands),
            new ArmBitOperations(machine, operands), new ArmFloatArithmetic(machine, operands), new ArmFloatMoves(machine, operands),
        ];
        Array.ForEach(tables, table => table.Add());
    }
}
