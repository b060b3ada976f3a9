using AsmDsl.Semantics;

namespace AsmDsl.Checking;

/// <summary>Makes the services by which checked IR calls its machine's <see cref="Checker"/>.</summary>
internal static class CheckServices
{
    /// <summary>A service that hands the checker its two operands, and has no result.</summary>
    public static Service Create(string name, Action<Checker, ulong, ulong> run) => new(name, (state, a, b) =>
    {
        run(Checker.Of(state), a, b);
        return 0;
    });

    /// <summary>One of the environment's services, with its own reads and writes checked.</summary>
    public static Service Monitored(Service service) => new(service.Name, (state, a, b) => Checker.Of(state).Serve(service, a, b))
    {
        Reads = service.Reads,
        IsInvisible = service.IsInvisible,
    };
}
