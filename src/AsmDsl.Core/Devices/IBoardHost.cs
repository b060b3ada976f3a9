using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>What a <see cref="Board"/> needs of its processor, beyond what a service does.</summary>
internal interface IBoardHost : IMachineState
{
    Board Board { get; }

    long Cycles { get; }

    /// <summary>The MMU, if it is on. Asking does not make the board.</summary>
    IAddressTranslator? Translator { get; }

    /// <summary>Has the board looked at before the next instruction, and forgets the steady registers that have been read.</summary>
    void NoteChange();

    /// <summary>Says what a steady register holds, until the next <see cref="NoteChange"/>.</summary>
    void NoteSteadyRegister(MemorySpace space, ulong address, int cells, ulong value);

    /// <summary>The next byte of input without taking it, or -1 if there is none yet or no more. It never waits for a person.</summary>
    int PollInput();

    void AppendInput(string text);

    /// <summary>Reads memory. The program does not notice: no fault, device or watchpoint is met.</summary>
    ulong Peek(MemorySpace space, ulong address, int cells);

    /// <summary>Writes the data space, as <see cref="Peek"/> reads.</summary>
    void Poke(ulong address, ulong value, int cells);

    /// <summary>Like <see cref="Peek"/>, for many values of up to 32 bits.</summary>
    void PeekValues(MemorySpace space, ulong address, int cells, uint[] values);

    /// <summary>Whether the program has left something other than zero in a range, outside its own segments.</summary>
    bool HasWrittenOutsideImage(MemorySpace space, ulong start, ulong length);
}
