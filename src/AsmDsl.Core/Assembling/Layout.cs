using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>Takes the statements of one file or builder in order, and makes its modules. Directives work through it too.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>A statement's length is settled by what is known when it is reached, and never changes within the pass.</item>
/// <item>Cells whose bits need an address or a later symbol are left zero, and get a <see cref="Fixup"/>.</item>
/// <item>If a directive's length needs a later symbol, the whole file is laid out again by a new instance, and only
/// <see cref="ForwardValues"/> carries over. So a machine keeps its state in <see cref="State{T}"/> or <see cref="Context"/>.</item>
/// <item><see cref="Add"/> is called again from within for each instruction of an expansion. Cells and diagnostics belong to the
/// outermost statement, which is the one that the user wrote.</item>
/// </list>
/// </remarks>
internal sealed partial class Layout
{
    private readonly List<ObjectModule> modules = [];
    private readonly Dictionary<Type, object> states = [];
    private readonly Evaluator evaluator = new();
    private readonly Encoder encoder;
    private readonly ForwardValues forward;
    private Statement outermost;

    /// <summary>The number of placements that there were before the outermost statement.</summary>
    private int firstPlacement;

    /// <summary>The number of calls of <see cref="Add"/> that are under way.</summary>
    private int nesting;

    private Layout(Machine machine, DiagnosticBag diagnostics, ForwardValues forward)
    {
        Machine = machine;
        Diagnostics = diagnostics;
        this.forward = forward;
        encoder = new Encoder(machine.Instructions, evaluator, diagnostics);
        Module = StartModule();
    }

    public Machine Machine { get; }

    public DiagnosticBag Diagnostics { get; }

    public ObjectModule Module { get; private set; }

    public SymbolTable Symbols => Module.Symbols;

    /// <summary>Immutable state of the assembler, such as a base register, that operands are given when they are encoded.</summary>
    public object? Context { get; set; }

    /// <summary>Set by a directive that ends the source. Nothing after it is read.</summary>
    public bool HasEnded { get; set; }

    /// <summary>The mnemonic that the user wrote, of which the statement in hand may be an expansion.</summary>
    private string Mnemonic => outermost.Form?.Mnemonic ?? "data";

    /// <summary>Lays out the statements that <paramref name="feed"/> adds. It is called once for each pass.</summary>
    public static IReadOnlyList<ObjectModule> Run(Machine machine, DiagnosticBag diagnostics, Action<Layout> feed)
    {
        var forward = new ForwardValues();
        while (true)
        {
            var layout = new Layout(machine, new DiagnosticBag { IncludesAnalysis = diagnostics.IncludesAnalysis }, forward);
            feed(layout);
            layout.FinishModule();
            if (!forward.NeedsAnotherPass(layout.Diagnostics, machine.Dialect.AllowsForwardLengths))
            {
                diagnostics.Add(layout.Diagnostics);
                return layout.modules;
            }
        }
    }

    /// <summary>The one instance of a machine's own state for this file, made on first use.</summary>
    public T State<T>()
        where T : new()
    {
        if (!states.TryGetValue(typeof(T), out var state))
        {
            state = new T();
            states[typeof(T)] = state;
        }

        return (T)state;
    }

    /// <summary>Ends the module and starts another with symbols of its own, as a control section does.</summary>
    public void NextModule()
    {
        FinishModule();
        var finished = Module;
        Module = StartModule();
        Module.Source = finished.Source;
        Symbols.Mentions = finished.Symbols.Mentions;
    }

    /// <summary>Binds a statement's names, chooses its form, and emits its cells or runs its expansion.</summary>
    public void Add(Statement statement)
    {
        if (nesting == 0)
        {
            AttributeTo(statement);
        }

        nesting++;
        if (statement.Form.Kind != FormKind.Directive)
        {
            Machine.Dialect.BeforeInstruction(this, statement);
        }

        statement = statement with { Arguments = Bind(statement.Form, statement.Arguments) };
        if (statement.Form.Pattern is not null && statement.Form.HasChoices)
        {
            statement = encoder.Choose(statement, Section.Address + Section.Position, Context, keepLength: false);
        }

        if (statement.Form.Expand is { } expand)
        {
            expand(this, statement);
        }
        else
        {
            EmitInstruction(statement);
        }

        if (nesting == 1 && statement.Form.Kind != FormKind.Directive)
        {
            Machine.Dialect.AfterInstruction(this, statement);
        }

        nesting--;
        if (nesting == 0)
        {
            outermost = default;
        }
    }

    /// <summary>Stands in for a statement that could not be read, so that its neighbours are not blamed for the gap.</summary>
    public void AddUnknown(SourceSpan span)
    {
        Module.IsIncomplete = true;
        Advance(Machine.Instructions.UnitCells, ContentKind.Unknown, span);
    }

    /// <summary>Reports a limit that has been passed, and ends the source there.</summary>
    public void GiveUp(SourceSpan span, string reason)
    {
        Diagnostics.Report(Rules.LimitExceeded, span, reason);
        Module.MarkCutShort();
        HasEnded = true;
    }

    public void DefineLabel(string name, SourceSpan span) => Symbols.DefineLabel(name, LabelHere(), span);

    public void DefineNumericLabel(long number, SourceSpan span) => Symbols.DefineNumericLabel(number, LabelHere(), span);

    public Expr Bind(Expr expression) => expression is NumberExpr ? expression : Symbols.Bind(expression, Section);

    /// <summary>Binds the arguments of a form or mode. The array is copied only if something in it changes.</summary>
    public Argument[] Bind(Template template, Argument[] arguments)
    {
        var bound = arguments;
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Payload is RegisterExpr && template.Holes[i].GetType() == typeof(RegisterOperand))
            {
                // The commonest argument, and one with nothing to bind.
                continue;
            }

            var payload = template.Holes[i].Bind(this, arguments[i]);
            if (payload == arguments[i].Payload)
            {
                continue;
            }

            if (bound == arguments)
            {
                bound = Argument.Copy(arguments);
            }

            bound[i] = new Argument(payload, arguments[i].Span);
        }

        return bound;
    }

    /// <summary>The value of a bound argument, if it can be known yet.</summary>
    public long? TryConstant(Argument argument) => evaluator.Evaluate(argument.Value, argument.Span);

    /// <summary>The value of a bound argument that layout cannot do without. If it is null, the caller need report nothing.</summary>
    public long? Constant(Argument argument, long minimum, long maximum, string what)
    {
        var value = TryConstant(argument) ?? forward.Ask(argument, Symbols, Section, evaluator);
        if (value is null)
        {
            Module.IsIncomplete = true;
        }
        else if (value < minimum || value > maximum)
        {
            var range = $"{Numerals.Decimal(minimum)} to {Numerals.Decimal(maximum)}";
            var message = $"{Numerals.Decimal(value.Value)} does not fit {Mnemonic}'s {what} ({range})";
            Diagnostics.Report(Rules.OutOfRange, argument.Span, message);
            return null;
        }

        return value;
    }

    /// <summary>Makes the cells and diagnostics that follow belong to a statement.</summary>
    private void AttributeTo(in Statement statement)
    {
        outermost = statement;
        firstPlacement = Module.Placements.Count;
    }

    private ObjectModule StartModule()
    {
        var module = new ObjectModule(new SymbolTable(Machine.Dialect, Diagnostics));
        modules.Add(module);
        section = null;
        return module;
    }

    private void FinishModule()
    {
        Machine.Dialect.FinishModule(this);
        EmitLiterals();
    }
}
