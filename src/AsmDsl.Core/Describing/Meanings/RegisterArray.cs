using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Meanings;

/// <summary>Registers such as <c>r0..r7</c>, chosen by a number as in <c>r[n]</c>.</summary>
internal static class RegisterArray
{
    private static readonly FaultSite NoSuchRegister =
        new(FaultKind.IllegalInstruction, number => $"there is no register {Numerals.Decimal((long)number)}");

    public static Typed Choose(Description description, Dictionary<long, DescribedRegister> registers, Typed index, Node indexNode)
    {
        if (index.Constant is { } known)
        {
            return registers.TryGetValue(known, out var register)
                ? register.AsPlace(description)
                : throw DescriptionException.Impossible(indexNode.Span, NoSuchRegister.Describe((ulong)known));
        }

        var width = registers.Values.First().Width;
        return Typed.Place(width, frame =>
        {
            var number = index.Lift(frame).Resize(Bits.MaxWidth);

            // Where the number comes from an operand, all but one of these tests fold away.
            var candidates = registers
                .Select(entry => (IsChosen: number.Is(entry.Key), Register: entry.Value))
                .Where(candidate => candidate.IsChosen is not { IsConstant: true, Constant: 0 })
                .Select(candidate => (candidate.IsChosen, Location: candidate.Register.Locate(description, frame)))
                .ToList();
            frame.Builder.FaultIf(!candidates.Aggregate(Value.False, (any, candidate) => any | candidate.IsChosen), NoSuchRegister, number);
            return Location.Through(
                e => candidates.Aggregate(Value.Of(0, width), (other, each) => each.IsChosen.Select(each.Location.Read(e), other)),
                (e, value) => candidates.ForEach(candidate => e.If(candidate.IsChosen, () => candidate.Location.Write(e, value))));
        });
    }
}
