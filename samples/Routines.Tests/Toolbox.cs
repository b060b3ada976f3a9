using AsmDsl;
using AsmDsl.Sparc;
using static AsmDsl.Sparc.SparcRegister;

namespace Routines.Tests;

/// <summary>The routines of toolbox.asm, written in C#. They too are assembled when the project is built.</summary>
[AsmProgram]
public partial class Toolbox
{
    private const int WordSize = 4;

    [AsmData(Length = 10)]
    public partial DataView<int> Tally { get; }

    [Routine]
    public partial int CountBits(uint value);

    [Routine]
    public partial void Sort(Span<int> values, int count);

    [Routine]
    public partial int CountDigits(string text);

    private static void Define(SparcBuilder a)
    {
        DefineCountBits(a);
        DefineSort(a);
        DefineCountDigits(a);
        a.Data().Align(WordSize).Label(nameof(Tally)).Skip(10 * WordSize);
    }

    private static void DefineCountBits(SparcBuilder a) => a
        .Forward(out var counted)
        .Label(nameof(CountBits)).Clr(O1)
        .Label(out var again).Tst(O0)
        .Be(counted)
        .Sub(O0, 1, O2)
        .And(O0, O2, O0)
        .Ba(again)
        .Inc(O1)
        .Label(counted).Retl()
        .Mov(O1, O0);

    private static void DefineSort(SparcBuilder a)
    {
        var (values, end, unsorted, gap, value, below) = (O0, O1, O2, O3, O4, O5);
        a.Label(nameof(Sort)).Sll(end, 2, end)
            .Mov(WordSize, unsorted)
            .Label("next").Cmp(unsorted, end)
            .Bge("sorted")
            .Mov(unsorted, gap)
            .Ld(values + unsorted, value)
            .Label("shift").Subcc(gap, WordSize, below)
            .Bneg("place")
            .Nop()
            .Ld(values + below, G1)
            .Cmp(G1, value)
            .Ble("place")
            .Nop()
            .St(G1, values + gap)
            .Ba("shift")
            .Mov(below, gap)
            .Label("place").St(value, values + gap)
            .Ba("next")
            .Inc(WordSize, unsorted)
            .Label("sorted").Retl()
            .Nop();
    }

    private static void DefineCountDigits(SparcBuilder a) => a
        .Forward(out var finished)
        .Label(nameof(CountDigits)).Set(nameof(Tally), O2)
        .Clr(O1)
        .Label(out var scan).Ldub(O0, O3)
        .Tst(O3)
        .Be(finished)
        .Sub(O3, '0', O3)
        .Cmp(O3, 9)
        .Bgu(scan)
        .Inc(O0)
        .Sll(O3, 2, O3)
        .Ld(O2 + O3, O4)
        .Inc(O4)
        .St(O4, O2 + O3)
        .Ba(scan)
        .Inc(O1)
        .Label(finished).Retl()
        .Mov(O1, O0);
}
