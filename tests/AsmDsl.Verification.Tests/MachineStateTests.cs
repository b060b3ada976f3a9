using System.Reflection;
using AsmDsl.Verification.State;

namespace AsmDsl.Verification.Tests;

/// <summary>Fails when the simulator gains state that copying, or the solver's model, takes no account of.</summary>
public class MachineStateTests
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static TheoryData<string> Families => [.. Scene.Programs.Keys];

    [Fact]
    public void EveryFieldOfAMachineIsModelledOrRefused()
    {
        var fields = KnownState.Modelled.Keys.SelectMany(type => type.GetFields(Declared)).Select(field => $"{field.DeclaringType!.Name}.{TypeShape.NameOf(field)}");
        var listed = KnownState.Modelled.SelectMany(entry => entry.Value.Select(name => $"{entry.Key.Name}.{name}")).Concat(KnownState.Refused.Keys);

        // For a new field, see "Adding state to the simulator" in docs/architecture/prover.md.
        Assert.Empty(fields.Except(listed));
        Assert.Empty(listed.Except(fields));
    }

    [Fact]
    public void EveryHookOfAnEnvironmentIsKnown()
    {
        var environment = typeof(FaultKind).Assembly.GetType("AsmDsl.Execution.MachineEnvironment", throwOnError: true)!;
        Assert.Equal(KnownState.Hooks.Order(), KnownState.HooksOf(environment).Select(hook => hook.Name).Order());
    }

    [Fact]
    public void AFieldThatIsNotListedMustNotBeInUse()
    {
        var nothingListed = new Dictionary<Type, string[]> { [typeof(CountingPort)] = [] };
        var port = new CountingPort();
        KnownState.RequireModelled(port, nothingListed);
        port.Read(0, 4);
        Assert.Contains("CountingPort.Uses", Assert.Throws<UndecidedException>(() => KnownState.RequireModelled(port, nothingListed)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void ACopySharesNothingThatCanChange(string family)
    {
        var scene = new Scene(family, seed: 1);
        var machine = new Simulator(scene.Image, new RunOptions { Checked = true, Scramble = true });
        machine.Memory.Map(scene.Cell + 64, 1, new CountingPort());
        machine.Files.WriteAllText("notes", "x");
        machine.RecordCalls();
        machine.Breakpoints.Add("f", () => { });
        machine.Call("f");
        var graph = new ObjectGraph([machine], GraphRules.Everything);
        graph.RequireCopyable();

        var copy = (Simulator)new World(graph).CopyOf(machine)!;
        Assert.DoesNotContain(new ObjectGraph([copy], GraphRules.Everything).Objects, part => graph.IndexOf(part) is not null);
        copy.Call("f");
        Assert.True(graph.IsUnchanged);
        machine.Call("f");
        Assert.False(graph.IsUnchanged);
        Assert.Equal((machine.Steps, machine.Memory.Read<short>(scene.Cell)), (copy.Steps, copy.Memory.Read<short>(scene.Cell)));
    }
}
