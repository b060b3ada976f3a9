using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>Reads the arguments of a task of TRAP #15 from the data registers, by their numbers, and writes its results.</summary>
internal readonly struct TaskRegisters(M68000Cpu cpu, IMachineState state)
{
    private const int LongestText = 1024;

    public uint Long(int register) => (uint)state[cpu.D[register]];

    public short Word(int register) => (short)Long(register);

    public byte Byte(int register) => (byte)Long(register);

    /// <summary>A register that holds two numbers.</summary>
    public (ushort High, ushort Low) Halves(int register) => ((ushort)(Long(register) >> 16), (ushort)Long(register));

    /// <summary>The string at A1, up to its zero.</summary>
    public byte[] Text()
    {
        var text = new List<byte>();
        var start = state[cpu.A[1]];
        while (text.Count < LongestText && state.Load(cpu.Memory, start + (ulong)text.Count) is not 0 and var character)
        {
            text.Add((byte)character);
        }

        return [.. text];
    }

    public void SetLong(int register, uint value) => state[cpu.D[register]] = value;

    public void SetWord(int register, int value) => state.WriteLow(cpu.D[register], (ushort)value, 16);

    public void SetByte(int register, byte value) => state.WriteLow(cpu.D[register], value, 8);

    public void SetHalves(int register, int high, int low) => SetLong(register, ((uint)high << 16) | (ushort)low);
}
