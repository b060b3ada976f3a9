using AsmDsl.Inference;
using AsmDsl.Machines;

namespace AsmDsl.Tests.AllMachines;

public sealed class KnownWordsTests
{
    public static TheoryData<string> Ids => [.. MachineCatalogue.Ids];

    [Theory]
    [MemberData(nameof(Ids))]
    public void NoWordOfAMachineIsRuledOut(string id)
    {
        var machine = MachineCatalogue.Find(id)!;
        var suffixed = machine.Instructions.Forms.SelectMany(
            form => form.Suffix?.Class.Names.Select(suffix => form.MnemonicWith(suffix.Name)) ?? []);
        var words = machine.Instructions.Mnemonics.Concat(machine.Dialect.TextDirectiveNames).Concat(suffixed);
        var known = KnownWords.Of(id);

        Assert.DoesNotContain(words, word => !known.MayInclude(word.ToUpperInvariant()));
        Assert.False(known.MayInclude("elephant"));
    }

    [Theory]
    [InlineData("sparc", "main: save %sp, -96, %sp\nsethi 1, %o0\nret\nrestore\n")]
    [InlineData("arm", "main: ldreqb r0, [r1]\nmovne r0, #1\nrsbs r0, r0, #0\nbxeq lr\n")]
    public void OnlyTheFamilyThatKnowsTheWordsIsLikely(string id, string text)
    {
        var inference = new MachineInference([AssemblySource.FromText("a.s", text)], (_, _) => throw new InvalidOperationException());
        var family = MachineCatalogue.Find(id)!.Family;

        Assert.Equal(MachineCatalogue.All.Where(machine => machine.Family == family), inference.LikelyBuiltIn());
    }
}
