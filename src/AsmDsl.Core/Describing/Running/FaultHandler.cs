using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Execution;
using AsmDsl.Isa;

namespace AsmDsl.Describing.Running;

/// <summary>An <c>on fault</c> section, which hands some kinds of fault to the program's own code.</summary>
internal sealed record FaultHandler(List<FaultKind> Kinds, Script Script)
{
    /// <summary>Reads the section from its list of kinds.</summary>
    public static FaultHandler Read(Description description, Line line, TokenReader tokens)
    {
        var kinds = new List<FaultKind>();
        do
        {
            kinds.Add(FaultNames.Find(tokens.Name("a kind of fault")));
        }
        while (tokens.Try(","));

        tokens.Expect(":");
        var next = description.Code.Space.AddressBits;
        var address = description.Data.Space.AddressBits;
        var meaning = Binder.BindBlock(description, line, tokens, null, ("next", next), ("address", address), ("fetching", 1));
        return new FaultHandler(kinds, new Script(meaning, hasResult: false, next, address, 1));
    }

    /// <summary>Runs the section. Unless that jumps or halts, the fault stands.</summary>
    public bool Handle(IMachineState machine, MachineFault fault)
    {
        var isFetch = fault.Access == MemoryAccess.Fetch || machine.Pc > machine.Image.Machine.CodeSpace.LastAddress;
        var outcome = Script.Run(machine, NextAddress(machine, isFetch), fault.Address, isFetch ? 1UL : 0);
        if (outcome.Target is { } target)
        {
            machine.Divert(target);
        }

        return outcome.Target is not null || outcome.HasHalted;
    }

    /// <summary>Where the faulting instruction ends. One that could not be fetched counts as one unit.</summary>
    private static ulong NextAddress(IMachineState machine, bool isFetch)
    {
        var set = machine.Image.Machine.Instructions;
        var decoded = isFetch ? null : new Decoder(set, address => machine.Load(set.Space, address, set.UnitCells)).Decode(machine.Pc);
        return decoded?.NextAddress ?? machine.Pc + (ulong)set.UnitCells;
    }
}
