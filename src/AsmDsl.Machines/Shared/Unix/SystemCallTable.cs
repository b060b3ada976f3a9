using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>
/// The numbers that one system gives to its calls. The machine reports each result in its own way, such as by a carry flag.
/// </summary>
/// <param name="numberRegister">The register that holds the number of the call.</param>
/// <param name="exits">The numbers that end the program. Messages name the first.</param>
/// <param name="calls">The other calls, which are usually those of <see cref="SystemCalls"/>.</param>
internal sealed class SystemCallTable(Register numberRegister, int[] exits, (int Number, string Name, Func<HostCall, long> Run)[] calls)
{
    public ExitCondition HaltsWhen { get; } = new(numberRegister, 32, Array.ConvertAll(exits, number => (ulong)number))
    {
        ListMeanings = () => MeaningsOf(exits, calls),
    };

    /// <summary>
    /// Makes the call that is asked for. Gives its result, or the negation of an error number, or null if the program has ended.
    /// </summary>
    public long? Run(HostCall call)
    {
        var number = (int)call.State[numberRegister];
        if (Array.IndexOf(exits, number) >= 0)
        {
            call.State.Halt((byte)call.Word());
            return null;
        }

        foreach (var known in calls)
        {
            if (known.Number == number)
            {
                return known.Run(call);
            }
        }

        throw Unknown(number);
    }

    private static Dictionary<ulong, string> MeaningsOf(int[] exits, (int Number, string Name, Func<HostCall, long> Run)[] calls)
    {
        var meanings = new Dictionary<ulong, string>();
        foreach (var number in exits)
        {
            meanings[(ulong)number] = "exit(status)";
        }

        foreach (var (number, name, _) in calls)
        {
            meanings[(ulong)number] = name + ParametersOf(name);
        }

        return meanings;
    }

    private static string ParametersOf(string call) => call switch
    {
        "read" or "write" => "(file, buffer, length)",
        "open" => "(path, flags, mode)",
        "creat" => "(path, mode)",
        "close" => "(file)",
        "lseek" => "(file, offset, origin)",
        _ => string.Empty,
    };

    private MachineFault Unknown(int number)
    {
        string[] known = [Describe(exits[0], "exit"), .. calls.Select(call => Describe(call.Number, call.Name))];
        var choices = string.Join(", ", known.Take(known.Length - 1)) + " or " + known[known.Length - 1];
        var message = $"there is no system call {Numerals.Decimal(number)}; {numberRegister.Name} may be {choices}";
        return new MachineFault(FaultKind.UnhandledTrap, message);

        static string Describe(int number, string name) => $"{Numerals.Decimal(number)} ({name})";
    }
}
