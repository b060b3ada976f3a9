using System.Globalization;
using AsmDsl.Debugging;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Editing.Adapter;

/// <summary>The requests that show and change registers and data, and work expressions out.</summary>
/// <remarks>A reference stays the same for the whole session. The first few are the scopes, and one for each item follows.</remarks>
internal sealed class VariableRequests
{
    private const string Pc = "pc";
    private const int MostElements = 10_000;

    private readonly Debugger debugger;
    private readonly Scope[] scopes;
    private readonly List<DataItem> items;

    public VariableRequests(Debugger debugger, LaunchPlan plan)
    {
        this.debugger = debugger;
        List<DataItem> arrays = [.. plan.Routine?.Arrays(debugger) ?? []];
        var data = LabelledData.Of(plan.Image, debugger.Code, plan.Annotations.Data);
        items = [.. data, .. arrays];
        Scope[] all =
        [
            new("Registers", RegistersOf(RegisterRole.General, RegisterRole.Zero), [], HasPc: true),
            new("Flags and control", RegistersOf(RegisterRole.Flag, RegisterRole.Control), []),
            new("Floating point", RegistersOf(RegisterRole.Float), []),
            new("Arguments", [], arrays),
            new("Data", [], data),
        ];
        scopes = Array.FindAll(all, scope => scope.HasPc || scope.Registers.Count + scope.Items.Count > 0);
    }

    private Processor Processor => debugger.Processor;

    private MemorySpace DataSpace => Processor.Machine.DataSpace;

    public object Scopes() => new
    {
        Scopes = scopes.Select((scope, index) => new
        {
            scope.Name,
            VariablesReference = index + 1,
            PresentationHint = scope.Items.Count == 0 ? "registers" : null,
            Expensive = false,
        }),
    };

    public object Variables(Fields request)
    {
        var reference = request.RequiredNumber("variablesReference");
        var filter = request.Text("filter");
        if (ArrayOf(reference) is { } array)
        {
            var start = (int)Math.Min(request.Number("start") ?? 0, array.Length!.Value);
            var wanted = request.Number("count") is > 0 and var given ? given : MostElements;
            var count = filter == "named" ? 0 : (int)Math.Min(Math.Min(wanted, MostElements), array.Length.Value - start);
            return new { Variables = Enumerable.Range(start, count).Select(index => Show(array.Element(index))).ToList() };
        }

        var scope = ScopeOf(reference);
        Variable[] pc = scope.HasPc ? [ShowPc()] : [];
        List<Variable> shown = [.. pc, .. scope.Registers.Select(Show), .. scope.Items.Select(Show)];
        return new { Variables = filter == "indexed" ? [] : shown };
    }

    public object SetVariable(Fields request) =>
        Assign(request.RequiredNumber("variablesReference"), request.RequiredText("name"), request.RequiredText("value").Trim());

    public object SetExpression(Fields request) =>
        Assign(reference: null, request.RequiredText("expression").Trim(), request.RequiredText("value").Trim());

    /// <summary>A label of data that stands alone shows that data. In a longer expression it is its address.</summary>
    public object Evaluate(string expression)
    {
        var shown = Resolve(reference: null, expression) switch
        {
            ({ } register, _) => Show(register),
            (_, { } item) => Show(item),
            _ => Show(debugger.Expressions.Evaluate(expression)),
        };
        return new { Result = shown.Value, shown.Type, shown.VariablesReference, shown.IndexedVariables, shown.MemoryReference };
    }

    /// <summary>The register or data that a name stands for, in a scope or an array, or else as an expression.</summary>
    public (Register? Register, DataItem? Item) Resolve(int? reference, string name)
    {
        if (reference is null or 0)
        {
            return (debugger.Expressions.FindRegister(name), FindData(name));
        }

        if (ArrayOf(reference.Value) is { } array)
        {
            var isIndex = int.TryParse(name.Trim('[', ']'), NumberStyles.None, CultureInfo.InvariantCulture, out var index);
            return (null, isIndex && index < array.Length ? array.Element(index) : null);
        }

        var scope = ScopeOf(reference.Value);
        return (scope.Registers.Find(register => register.Name == name), scope.Items.Find(item => item.Name == name));
    }

    public DataItem CellsAt(string address, int bytes)
    {
        var (space, start) = debugger.Expressions.Address(address, DataSpace);
        return new DataItem(address, space, start, Type: null, new ValueShape(space.CellBits), ((bytes - 1) / space.CellBytes) + 1);
    }

    private DataItem? FindData(string name)
    {
        var label = Processor.Image.FindSymbol(name)?.Name;
        if (items.Find(item => item.Name == (label ?? name)) is { } named)
        {
            return named;
        }

        if (name is not ['[', .. var inner, ']'] || inner.Contains(']'))
        {
            return null;
        }

        var operand = debugger.Expressions.Evaluate(inner);
        var space = operand.Space ?? DataSpace;
        var word = new ValueShape(ExpressionEvaluator.WordWidth(Processor.Machine, space));
        return new DataItem(name, space, (ulong)(operand.Value & space.AddressMask), Type: null, word, Length: null);
    }

    private Variable Assign(int? reference, string name, string text)
    {
        // The editor starts the user off with the value as it was shown, which ends with its hex in brackets.
        var shownHex = text.IndexOf(" (0x", StringComparison.Ordinal);
        var value = shownHex > 0 && char.IsAsciiLetterOrDigit(text[shownHex - 1]) && text.EndsWith(')') ? text[..shownHex] : text;
        switch (Resolve(reference, name))
        {
            case ({ } register, _):
                var isFloat = register.Role == RegisterRole.Float && !value.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
                debugger.SetRegister(register, debugger.Expressions.Value(value, register.Width, isFloat));
                return Show(register);
            case (_, { Length: null } item):
                var bits = debugger.Expressions.Value(value, item.Shape.Width, item.Shape.IsFloat);
                debugger.WriteMemory(item.Space, item.Address, item.Shape.Width, [bits]);
                return Show(item);
            case (_, not null):
                throw new DebuggerException($"{name} is an array; open it and set its elements");
            case var _ when ExpressionEvaluator.IsPc(name):
                debugger.SetPc(debugger.Expressions.CodeAddress(value));
                return ShowPc();
            default:
                throw new DebuggerException($"expected a register, a label of data or [ADDRESS], not '{name}'");
        }
    }

    private List<Register> RegistersOf(params RegisterRole[] roles) =>
        [.. Processor.Machine.Registers.All.Where(register => roles.Contains(register.Role) && !ExpressionEvaluator.IsPc(register.Name))];

    private Scope ScopeOf(int reference) =>
        scopes.ElementAtOrDefault(reference - 1) ?? throw new DebuggerException("there is no such variable");

    private DataItem? ArrayOf(int reference) =>
        items.ElementAtOrDefault(reference - scopes.Length - 1) is { Length: not null } array ? array : null;

    private Variable ShowPc() => new(Pc, MemoryFaults.Format(Processor.Machine.CodeSpace, Processor.Pc)) { EvaluateName = Pc };

    private Variable Show(Register register)
    {
        var state = RegisterState.Read(Processor, register);
        var mayPoint = register.Role == RegisterRole.General && state.Value >= 0;
        return new Variable(register.Name, state.Full)
        {
            EvaluateName = register.Name,
            MemoryReference = mayPoint ? Places.Reference((ulong)(state.Value & DataSpace.AddressMask)) : null,
        };
    }

    private Variable Show(DataItem item) => new(item.Name, item.Format(Processor))
    {
        Type = item.Type?.Name,
        EvaluateName = item.Name.StartsWith('[') ? null : item.Name,
        VariablesReference = item.Length > 0 ? scopes.Length + 1 + items.IndexOf(item) : 0,
        IndexedVariables = item.Length,
        MemoryReference = item.Space == DataSpace ? Places.Reference(item.Address) : null,
    };

    private Variable Show(Operand operand)
    {
        var value = operand.Value;
        var text = operand switch
        {
            { Width: >= 16 } => new StateFormatter(Processor).Value((ulong)(value & Bits.Mask(operand.Width)), operand.Width),
            _ when value > 9 && value <= ulong.MaxValue => FormattableString.Invariant($"{value} ({Places.Reference((ulong)value)})"),
            _ => value.ToString(CultureInfo.InvariantCulture),
        };
        var isAddress = value >= 0 && value <= DataSpace.AddressMask;
        return new Variable(string.Empty, text) { MemoryReference = isAddress ? Places.Reference((ulong)value) : null };
    }

    private sealed record Scope(string Name, List<Register> Registers, List<DataItem> Items, bool HasPc = false);

    private sealed record Variable(string Name, string Value)
    {
        public string? Type { get; init; }

        public string? EvaluateName { get; init; }

        public int VariablesReference { get; init; }

        public int? IndexedVariables { get; init; }

        public string? MemoryReference { get; init; }
    }
}
