using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>A bit of CR: a number, or an expression such as <c>4*cr1+eq</c>.</summary>
internal sealed class ConditionBit(string name, PowerPcCpu cpu, string summary) : NumberedRegister(name, 5, cpu.Bit, cpu, summary)
{
    public override string NameIn(ulong raw) =>
        (raw < 4 ? string.Empty : $"4*cr{Numerals.Decimal((long)raw / 4)}+") + PowerPcCpu.BitNames[raw % 4];

    protected override Expr? Find(string word) => word.ToUpperInvariant() switch
    {
        "LT" => new NumberExpr(PowerPcCpu.Less),
        "GT" => new NumberExpr(PowerPcCpu.Greater),
        "EQ" => new NumberExpr(PowerPcCpu.Equal),
        "SO" or "UN" => new NumberExpr(PowerPcCpu.Summary),
        _ => Class.Find(word, 0, word.Length) ?? base.Find(word),
    };
}
