using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Building;

/// <summary>The calls made to a builder. They are tied to a machine's forms only when they are assembled.</summary>
internal sealed class Recording(params IEnumerable<Call> earlier)
{
    /// <summary>Stands for the spelling of a register, or the selector of a mode, that analysis cannot work out.</summary>
    public const string Unknown = "?";

    private readonly List<Call> calls = [.. earlier];

    public IReadOnlyList<Call> Calls => calls;

    /// <summary>Gives the site of a call with these operands, when the compiler makes it and so knows more than its line.</summary>
    public Func<object[], CallSite>? Locate { get; set; }

    /// <summary>Whether all the calls and all their operands are known.</summary>
    public bool IsExact => calls.TrueForAll(call => call.Kind != CallKind.Gap && call.Operands.All(IsKnown));

    public Call Add(CallKind kind, string key, string file, int line, object[] operands)
    {
        Required.Operands(operands);
        var call = new Call(kind, key, operands, Locate?.Invoke(operands) ?? new CallerLine(file, line));
        calls.Add(call);
        return call;
    }

    public void AddGap()
    {
        if (calls is not [.., { Kind: CallKind.Gap }])
        {
            calls.Add(new Call(CallKind.Gap, string.Empty, [], new CallerLine(string.Empty, 0)));
        }
    }

    public LinkedProgram Assemble(Machine machine, DiagnosticBag diagnostics, CancellationToken cancellation = default) =>
        Assemble(machine, diagnostics, null, cancellation);

    public LinkedProgram Assemble(
        Machine machine, DiagnosticBag diagnostics, LinkOptions? options, CancellationToken cancellation = default)
    {
        var binder = new CallBinder(machine, diagnostics);
        binder.ReserveNames(calls);
        var steps = calls.ConvertAll(call => (call, call.Kind == CallKind.Statement ? binder.Bind(call) : null));
        var modules = Layout.Run(machine, diagnostics, layout =>
        {
            foreach (var (call, statement) in steps)
            {
                cancellation.ThrowIfCancellationRequested();
                if (layout.HasEnded)
                {
                    ReportLeftOut(layout, call);
                    break;
                }

                Add(layout, binder, call, statement);
            }
        });
        var program = Linker.Link(machine, modules, diagnostics, options, cancellation);
        binder.StringsAmongBytes.Report(calls, machine.Dialect.SymbolComparer, diagnostics);
        return program;
    }

    private static bool IsKnown(object operand) => operand switch
    {
        IRegisterName register => register.Spelling != Unknown,
        AsmOperand mode => mode.Selector != Unknown && mode.Parts.All(IsKnown),
        AsmValue value => value.Leaf != Expr.Unknown,
        _ => (operand as object[])?.All(IsKnown) ?? true,
    };

    /// <summary>Whether a value that is not known could change the number of cells that a statement takes.</summary>
    private static bool HasUnknownLength(Statement statement) =>
        statement.Arguments.Any(argument => IsUnknown(argument.Payload)) && !HasFixedLength(statement.Form);

    private static bool HasFixedLength(Form form) =>
        form is { Pattern: not null, Otherwise: null } && !form.Operands.OfType<ModeOperand>().Any(HasExtensionWords);

    private static bool HasExtensionWords(ModeOperand operand) => operand.Table.Modes.Any(mode => mode.Pattern!.Width != operand.Width);

    private static bool IsUnknown(object payload) =>
        payload is ModeUse use ? use.Parts.Any(part => IsUnknown(part.Payload)) : payload == Expr.Unknown;

    // Text may have anything after its end, but a call that adds nothing is a mistake.
    private static void ReportLeftOut(Layout layout, Call call)
    {
        if (!layout.Module.IsCutShort && call.Kind != CallKind.Gap)
        {
            const string Message = "the program has ended, so this and all that follows is left out; end it last";
            layout.Diagnostics.Report(Rules.MisleadingSource, call.Site.Method, Message);
        }
    }

    private static void Add(Layout layout, CallBinder binder, Call call, Statement? statement)
    {
        if (call.Kind == CallKind.Label)
        {
            var span = call.Site.Operand(0);
            layout.DefineLabel(binder.NameOf((AsmLabel)call.Operands[0], span), span);
        }
        else if (statement is { } known && !HasUnknownLength(known))
        {
            layout.Add(known);
        }
        else
        {
            layout.AddUnknown(call.Site.Method);

            // What was not laid out may have defined symbols.
            layout.Module.IsCutShort |= call.Kind == CallKind.Gap || statement?.Form.Kind == FormKind.Directive;
        }
    }
}
