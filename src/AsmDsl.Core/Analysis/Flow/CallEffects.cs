using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Changes a caller's state as a call would, from what has been found about the callee.</summary>
internal sealed class CallEffects(Locations locations, Stepper stepper)
{
    private const Provenance CallersOwn = Provenance.Computed | Provenance.Loaded | Provenance.Kept | Provenance.Accumulated;

    /// <summary>A call of which nothing is known but the convention.</summary>
    public void ApplyUnknown(in Visit call)
    {
        stepper.UseArguments(call);
        call.Routine.HasEffects = true;
        call.Routine.MayHalt = true;
        call.State.MayBeUnreachable = true;
        var convention = locations.Convention;
        foreach (var register in locations.Visible)
        {
            if (convention.IsBinding && register == convention.StackPointer)
            {
                continue;
            }

            var fact = call.State[register];
            if (fact.Has(Provenance.Linked))
            {
                continue;
            }

            call.State[register] = convention.IsBinding && locations.CalleeSaved.Contains(register)
                ? fact with { Value = fact.Value.Kind == KnownKind.Entry ? fact.Value : default }
                : new Fact(default, Provenance.Returned | Provenance.Unread, call.Node);
        }
    }

    public void Apply(in Visit call, Routine callee, FlowState exit)
    {
        var isLibrary = callee.Entry.Module.IsLibrary;
        call.Routine.HasEffects |= callee.HasEffects;
        // In a call of itself, using an input adds to the set that is being read.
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
                var before = call.State[register];
                var movement = StackMovement(call, callee, register, left);
                var value = movement is { } moved ? before.Value.Plus((ulong)moved, Bits.Mask(register.Width)) : default;
                call.State[register] = before with { Value = value };
            }
            else if (callee.Changes(location, left))
            {
                var isLost = !locations.Results.Contains(register)
                    && (isLibrary ? locations.CallerSaved.Contains(register) : IsScratch(call, callee, register, location, left));
                var provenance = isLost ? Provenance.Clobbered : Provenance.Returned | (left.Provenance & Provenance.Unread);
                call.State[register] = new Fact(default, provenance, call.Node);
            }
        }

        if (isLibrary)
        {
            ApplyLibrary(call, callee, exit);
        }
    }

    /// <summary>How far a callee moves the stack pointer, or null if that is not known.</summary>
    private long? StackMovement(in Visit call, Routine callee, Register pointer, in Fact left)
    {
        if (!callee.IsUnbalanced)
        {
            return left.Value.OffsetFrom(locations.StackPointer, pointer.Width);
        }

        // A callee's mistake is not its caller's too. In a call of itself it is assumed away, or it would hide itself.
        if (callee != call.Routine)
        {
            return null;
        }

        return locations.LinkIsOnStack ? pointer.Width / 8 : 0;
    }

    /// <summary>The built-in library changes little, but a program must not count on that: the real one takes all that it may.</summary>
    private void ApplyLibrary(in Visit call, Routine callee, FlowState exit)
    {
        foreach (var register in locations.CallerSaved)
        {
            var location = locations.Start.Locate(register);
            if (!callee.Changes(location, exit[location]))
            {
                var isResult = register == locations.Convention.ResultRegisters[0];
                call.State[register] = new Fact(default, isResult ? Provenance.Returned : Provenance.Clobbered, call.Node);
            }
        }
    }

    /// <summary>
    /// Whether a callee overwrites a value of its caller's for its own ends. One that it takes in, or writes without using, may be
    /// part of an agreement between the two. A routine that calls itself has no such excuse for an argument, and nor has one whose
    /// signature says what the agreement is.
    /// </summary>
    private bool IsScratch(in Visit call, Routine callee, Register register, int location, in Fact left)
    {
        var followsConvention = locations.Convention.IsBinding && !callee.NamesRegisters;
        var isDeclaredScratch = callee.Entry.Signature is not null && locations.CallerSaved.Contains(register);
        var mayBeResult = left.Has(Provenance.Unread) && !isDeclaredScratch;
        if (!followsConvention || register.Role == RegisterRole.Flag || mayBeResult)
        {
            return false;
        }

        var held = call.State[register];
        var isArgument = locations.Arguments.Contains(register);
        if (callee.Inputs.Contains(location) && !isDeclaredScratch)
        {
            return callee == call.Routine && isArgument;
        }

        var isInConvention = locations.CallerSaved.Contains(register) || locations.CalleeSaved.Contains(register);
        var heldSomething = held.Has(CallersOwn | Provenance.Clobbered) || (held.IsUnset && isArgument);
        return isInConvention && heldSomething;
    }
}
