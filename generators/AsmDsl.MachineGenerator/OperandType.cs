namespace AsmDsl.MachineGenerator;

/// <summary>One C# type, which stands for all the register classes or mode tables that are called <paramref name="Key"/>.</summary>
internal sealed record OperandType<T>(string Key, string Name, List<T> Sources);
