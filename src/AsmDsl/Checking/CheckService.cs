using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Checking;

/// <summary>A service by which checked IR calls its machine's <see cref="Checker"/>.</summary>
internal sealed class CheckService(string name, CheckKind kind, Func<IMachineState, ulong, ulong, ulong> run) : Service(name, run)
{
    public CheckKind Kind { get; } = kind;

    /// <summary>The environment's own service, for one of the kind <see cref="CheckKind.Monitored"/>.</summary>
    public Service? Inner { get; private init; }

    /// <summary>A service that hands the checker its two operands, and has no result.</summary>
    public static CheckService Create(string name, CheckKind kind, Action<Checker, ulong, ulong> run) => new(name, kind, (state, a, b) =>
    {
        run(Checker.Of(state), a, b);
        return 0;
    });

    public static CheckService Note(string name, Action<Checker, ulong, ulong> run) => Create(name, CheckKind.Note, run);

    /// <summary>One of the environment's services, with its own reads and writes checked.</summary>
    public static CheckService Monitoring(Service service) =>
        new(service.Name, CheckKind.Monitored, (state, a, b) => Checker.Of(state).Serve(service, a, b))
        {
            Inner = service,
            Reads = service.Reads,
            IsInvisible = service.IsInvisible,
        };
}
