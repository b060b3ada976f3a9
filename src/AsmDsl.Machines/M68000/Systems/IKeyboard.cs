using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>How the console's tasks take their input. Running out of it is a fault.</summary>
internal interface IKeyboard
{
    byte ReadKey(IHost host);

    /// <summary>Reads a line, and gives it without its end.</summary>
    List<byte> ReadLine(IHost host);

    ulong ReadNumber(IHost host);
}
