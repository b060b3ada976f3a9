using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Changes a caller's state as a call would, from what has been found about the callee.</summary>
internal sealed class CallEffects(Locations locations, Stepper stepper)
{
    private const Provenance Own = Provenance.Computed | Provenance.Loaded | Provenance.Kept | Provenance.Accumulated;

    /// <summary>A call of which nothing is known but the convention.</summary>
    public void ApplyUnknown(in Visit call)
    {
        stepper.UseArguments(call);
        call.Routine.HasEffects = call.Routine.MayHalt = call.State.IsDoubtful = true;
        foreach (var register in locations.Visible)
        {
            var isSafe = locations.Convention.IsBinding && register == locations.Convention.StackPointer;
            if (!isSafe && call.State[register] is var fact && !fact.Has(Provenance.Linked))
            {
                call.State[register] = locations.Convention.IsBinding && locations.CalleeSaved.Contains(register)
                    ? fact with { Value = fact.Value.Kind == KnownKind.Entry ? fact.Value : default }
                    : new Fact(default, Provenance.Returned | Provenance.Unread, call.Node);
            }
        }
    }

    public void Apply(in Visit call, Routine callee, FlowState exit)
    {
        var isLibrary = callee.Entry.Module.IsLibrary;
        call.Routine.HasEffects |= callee.HasEffects;
        foreach (var input in callee == call.Routine ? [.. callee.Inputs] : callee.Inputs)
        {
            if (locations.NameAtEntry(input) is { } register)
            {
                Stepper.Use(call, call.State.Locate(register));
            }
        }

        for (var location = locations.Count - 1; location >= 0; location--)
        {
            if (locations.NameAtEntry(location) is not { Role: not RegisterRole.Hidden } register || register == callee.Link)
            {
                continue;
            }

            var left = exit[location];
            if (location == locations.StackPointer)
            {
                // A callee's mistake is not its caller's too. In a call of itself it is assumed away, or it would hide itself.
                var offset = !callee.IsUnbalanced ? left.Value.OffsetFrom(location, register.Width)
                    : callee == call.Routine ? (locations.LinkIsOnStack ? register.Width / 8 : 0)
                    : null;
                call.State[register] =
                    call.State[register] with { Value = offset is { } moved ? call.State[register].Value.Plus((ulong)moved, Bits.Mask(register.Width)) : default };
            }
            else if (callee.Changes(location, left))
            {
                var isLost = !locations.Results.Contains(register)
                    && (isLibrary ? locations.CallerSaved.Contains(register) : IsScratch(call, callee, register, location, left));
                var history = isLost ? Provenance.Clobbered : Provenance.Returned | (left.Provenance & Provenance.Unread);
                call.State[register] = new Fact(default, history, call.Node);
            }
        }

        if (isLibrary)
        {
            ApplyLibrary(call, callee, exit);
        }
    }

    /// <summary>The built-in library changes little, but a program must not count on that: the real one takes all that it may.</summary>
    private void ApplyLibrary(in Visit call, Routine callee, FlowState exit)
    {
        foreach (var register in locations.CallerSaved)
        {
            if (locations.Start.Locate(register) is var location && !callee.Changes(location, exit[location]))
            {
                call.State[register] = new Fact(default, register == locations.Convention.ResultRegisters[0] ? Provenance.Returned : Provenance.Clobbered, call.Node);
            }
        }
    }

    /// <summary>
    /// Whether a callee overwrites a value of its caller's for its own ends. One that it takes in, or writes without using, may be
    /// part of an agreement between the two. A routine that calls itself has no such excuse for an argument.
    /// </summary>
    private bool IsScratch(in Visit call, Routine callee, Register register, int location, in Fact left)
    {
        if (!locations.Convention.IsBinding || callee.NamesRegisters || register.Role == RegisterRole.Flag || left.Has(Provenance.Unread))
        {
            return false;
        }

        var held = call.State[register];
        return callee.Inputs.Contains(location)
            ? callee == call.Routine && locations.Arguments.Contains(register)
            : (locations.CallerSaved.Contains(register) || locations.CalleeSaved.Contains(register))
                && (held.Has(Own | Provenance.Clobbered) || (held.IsUnset && locations.Arguments.Contains(register)));
    }
}
