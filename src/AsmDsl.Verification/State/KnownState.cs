using System.Reflection;
using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Simulation;

namespace AsmDsl.Verification.State;

/// <summary>The state of a machine that the solver's model takes account of. A machine with any other is refused.</summary>
/// <remarks>
/// A field that is not listed here must hold its default value, and an environment may override no other method than those listed. So
/// whatever is added to the simulator makes proofs unknown wherever it is in use, until somebody teaches the model and lists it.
/// </remarks>
internal static class KnownState
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>The fields that the model follows, and those that no program or claim can see.</summary>
    public static IReadOnlyDictionary<Type, string[]> Modelled { get; } = new Dictionary<Type, string[]>
    {
        [typeof(Simulator)] =
        [
            "Image", "Processor", "Memory", "activity", "baseline", "breakpoints", "Watchpoints", "EnforcesConvention", "HasSetRegisters",
            "LastCall",
        ],
        [typeof(Processor)] =
        [
            "Program", "Options", "Environment", "Monitor", "slots", "spaces", "code", "budget", "scrambler", "integers", "host",
            "Pc", "PendingTarget", "Steps", "ExitStatus", "StopsOnReturn", "diversion", "FragmentValue", "Observers", "Calls", "history",
            "pageSites", "pageStart", "firstCompiledStep", "unreportedWork", "matchedRegion", "matchedVersion", "CompiledSteps",
            "runCost",
            "havePlacesChanged", "needsSingleStep", "burstEnd",
        ],
        [typeof(AddressSpace)] =
        [
            "Image", "Space", "written", "devices", "Scrambler", "budget", "pageShift", "offsetMask", "Cache", "evictions", "Version",
            "HasUsedDevice", "codePage", "codeStart", "firstOwnPage",
        ],
        [typeof(Host)] = ["options", "chosen", "state", "output", "error", "Files"],
        [typeof(Host.State)] = ["Input", "InputPosition", "Peeked", "LooksAtEnd", "BytesWritten", "Random"],
        [typeof(RunOptions)] =
        [
            "StepLimit", "MemoryLimit", "OutputLimit", "Checked", "CheckLeaks", "Scramble", "Seed", "Arguments", "Settings", "Error",
            "OpenFile", "Cancellation", "Tiering",
        ],
        [typeof(Checker)] = ["processor", "shadows", "data", "Unset", "Cells", "Calls"],
        [typeof(CellChecks)] = ["processor", "shadows", "data", "unset", "shadow", "Spans"],
        [typeof(CallChecks)] = ["processor", "shadows", "unset", "cells"],
    };

    /// <summary>The fields that are known not to be followed, and what a machine has if they are set.</summary>
    public static IReadOnlyDictionary<string, string> Refused { get; } = new Dictionary<string, string>
    {
        ["Simulator.isExecuting"] = "a call under way",
        ["Simulator.isIntercepting"] = "a call under way",
        ["Simulator.SteppedCall"] = "a call under way",
        ["AddressSpace.flat"] = "a call under way",
        ["AddressSpace.endFlatMemory"] = "a call under way",
        ["Checker.serving"] = "a call under way",
        ["Processor.environmentWatch"] = "a setting that watches every instruction",
        ["Processor.driver"] = "a clock, devices or interrupts in use",
        ["Host.Driver"] = "a clock, devices or interrupts in use",
        ["RunOptions.Live"] = "a live display",
        ["RunOptions.GoLive"] = "a live display",
        ["AddressSpace.Watcher"] = "watchpoints",
        ["RunOptions.Trace"] = "a trace",
        ["RunOptions.Coverage"] = "coverage",
        ["RunOptions.Input"] = "streams of its own",
        ["RunOptions.Output"] = "streams of its own",
        ["RunOptions.IsInputReady"] = "a console",
        ["RunOptions.Prompt"] = "a console",
        ["RunOptions.Progress"] = "a console",
    };

    /// <summary>The virtual methods of an environment that the model calls when the simulator does, or that no run calls.</summary>
    public static IReadOnlyList<string> Hooks { get; } =
    [
        "Reset", "Recover", "Start", "PrepareCall", "Lend", "Watch", "Returned", "Finish", "Handle", "Traced", "LiveBlocks",
        "get_Allocations", "Clone", "Statistics",
    ];

    public static IEnumerable<MethodInfo> HooksOf(Type environment) => environment.GetMethods(Declared).Where(method =>
        method.IsVirtual && method.GetBaseDefinition().DeclaringType == typeof(MachineEnvironment));

    /// <summary>Refuses a machine unless the model is true to it. Gives the objects that it is made of.</summary>
    public static List<object> Require(Simulator simulator)
    {
        var processor = simulator.Processor;
        if (processor.Observers.Length > 0 || processor.Monitor is not (null or Checker))
        {
            throw Refuse("stubs, breakpoints, watchpoints, a call log or a trace");
        }

        var options = processor.Options;
        if (IsLower(options.MemoryLimit, RunOptions.Default.MemoryLimit) || IsLower(options.OutputLimit, RunOptions.Default.OutputLimit))
        {
            throw Refuse("a lowered limit on memory or output");
        }

        var hostState = processor.Host.Save().State;
        List<object> parts = [.. new ObjectGraph([processor], GraphRules.Everything).Objects];
        foreach (var part in parts.Concat([simulator, options, hostState]))
        {
            RequireModelled(part, Modelled);
        }

        for (var type = processor.Environment.GetType(); type != typeof(MachineEnvironment); type = type.BaseType!)
        {
            if (HooksOf(type).FirstOrDefault(hook => !Hooks.Contains(hook.Name)) is { } unknown)
            {
                throw Refuse($"behaviour that the prover does not know of ({type.Name}.{unknown.Name})");
            }
        }

        return parts;

        static bool IsLower(long limit, long usualLimit) => limit != 0 && limit < usualLimit;
    }

    /// <summary>Refuses an object of one of some types, if a field that is not listed for that type is set.</summary>
    public static void RequireModelled(object part, IReadOnlyDictionary<Type, string[]> modelled)
    {
        foreach (var field in TypeShape.Of(part.GetType()).Fields)
        {
            var name = TypeShape.NameOf(field);
            if (modelled.GetValueOrDefault(field.DeclaringType!)?.Contains(name) == false && !IsDefault(field, field.GetValue(part)))
            {
                var fullName = $"{field.DeclaringType!.Name}.{name}";
                throw Refuse(Refused.GetValueOrDefault(fullName) ?? $"state that the prover does not know of ({fullName})");
            }
        }
    }

    public static UndecidedException Refuse(string what) =>
        new($"a solver cannot follow a machine with {what}; use a plain machine, or keep to 2^24 inputs, which can all be tried");

    private static bool IsDefault(FieldInfo field, object? value) => value is null
        || (field.FieldType.IsValueType && TypeShape.AreIdentical(field.FieldType, value, Activator.CreateInstance(field.FieldType)));
}
