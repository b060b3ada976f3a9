using AsmDsl.Execution;
using AsmDsl.Runtime;
using AsmDsl.Simulation;

namespace AsmDsl;

// Calls of single routines.
public partial class Simulator
{
    /// <summary>The routine and arguments of the latest call, for the message of a fault in it.</summary>
    internal CallRecord LastCall => field ??= new CallRecord();

    /// <summary>The call that a debugger is stepping through, in place of a whole program.</summary>
    internal EnteredCall? SteppedCall { get; private set; }

    /// <summary>Calls the routine at a label by the machine's calling convention, and returns its result.</summary>
    /// <typeparam name="T">
    /// An integer type, <c>bool</c>, <c>char</c>, <c>float</c>, <c>double</c>, <c>BigInteger</c> or <c>string</c>.
    /// </typeparam>
    /// <param name="label">The routine's label.</param>
    /// <param name="arguments">Values of those types, or arrays, which are passed by address and copied back.</param>
    /// <exception cref="MachineFaultException">The routine faulted or ran out of steps.</exception>
    public T Call<T>(string label, params object[] arguments)
    {
        var call = CallUntyped(label, new RoutineValue(typeof(T)), arguments, runs: true);
        return typeof(T) == typeof(string) ? (T)(object)call.ResultString()! : call.Result<T>();
    }

    /// <summary>Calls the routine at a label by the machine's calling convention.</summary>
    /// <param name="label">The routine's label.</param>
    /// <param name="arguments">Numbers, strings, or arrays, which are passed by address and copied back.</param>
    /// <exception cref="MachineFaultException">The routine faulted or ran out of steps.</exception>
    public void Call(string label, params object[] arguments) => CallUntyped(label, null, arguments, runs: true);

    /// <summary>
    /// Sets up a call as <see cref="Call"/> does, but stops before the first instruction, for <see cref="Step"/> or <see cref="Continue"/>.
    /// </summary>
    /// <param name="label">The routine's label.</param>
    /// <param name="arguments">Numbers, strings or arrays.</param>
    public void Enter(string label, params object[] arguments) => CallUntyped(label, null, arguments, runs: false);

    internal void BeginCall() => Begin(Activity.Calling);

    /// <summary>Sets up a call that is then run as a program is, but ends with the checks of a typed call.</summary>
    internal void StartCall(RoutineSignature signature, IReadOnlyList<object?> arguments)
    {
        var call = new RoutineCall(this, signature);
        SteppedCall = call.EnterForStepping(PassAll(ref call, arguments));
        activity = Activity.Running;
    }

    /// <summary>Runs a routine that has been entered until it returns.</summary>
    internal void FinishCall(string name)
    {
        Stop stop;
        do
        {
            stop = ExecuteToLimit();
        }
        while (stop == Stop.Paused);

        if (stop != Stop.Returned)
        {
            throw Report(HaltedBeforeReturn(name));
        }

        activity = Activity.Idle;
    }

    /// <summary>Makes the checks of a routine's return. After a fault the next call starts with a clean stack.</summary>
    internal void CheckReturn(Action check)
    {
        activity = Activity.Calling;
        ReportFaults(check);
        activity = Activity.Idle;
    }

    /// <summary>Passes each argument, and gives the addresses of those that are arrays.</summary>
    private static long[] PassAll(ref RoutineCall call, IReadOnlyList<object?> arguments)
    {
        var addresses = new long[arguments.Count];
        for (var i = 0; i < addresses.Length; i++)
        {
            addresses[i] = call.PassObject(arguments[i]);
        }

        return addresses;
    }

    private MachineFault HaltedBeforeReturn(string name) =>
        new(FaultKind.UnexpectedHalt, $"the program halted, with exit status {Processor.ExitStatus}, before {name} returned");

    private void FinishSteppedCall(EnteredCall call, Stop stop)
    {
        activity = Activity.Finished;
        if (stop == Stop.Halted)
        {
            throw Report(HaltedBeforeReturn(call.Signature.Name));
        }

        ReportFaults(call.CheckReturn);
    }

    private RoutineCall CallUntyped(string label, RoutineValue? result, object[] arguments, bool runs)
    {
        // A lone array of strings arrives as the arguments themselves, and a lone null as no array at all.
        ArgumentNullException.ThrowIfNull(arguments);
        var parameters = Array.ConvertAll(arguments, argument => new RoutineValue(argument?.GetType() ?? typeof(string)));
        var call = new RoutineCall(this, new RoutineSignature(label, AddressOf(label), result, parameters));
        var addresses = PassAll(ref call, arguments);
        if (!runs)
        {
            call.Enter();
            activity = Activity.Running;
            return call;
        }

        call.Invoke();
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i] is Array array)
            {
                BoxedValues.Of(array.GetType()).CopyOut(Memory, addresses[i], array);
            }
        }

        return call;
    }
}
