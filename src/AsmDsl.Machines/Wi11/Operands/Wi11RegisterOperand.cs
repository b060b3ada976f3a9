using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Wi11;

/// <summary>A register, or an absolute symbol whose value is its number.</summary>
internal sealed class Wi11RegisterOperand : RegisterOperand
{
    public Wi11RegisterOperand(Wi11Cpu cpu, string name, string summary)
        : base(name, 3, cpu.General, summary) => AllowsSymbols = true;

    public override Problem? Encode(in FieldValue value, out ulong raw) =>
        Wi11Linking.RequireAbsolute(value, "register", base.Encode(value, out raw));
}
