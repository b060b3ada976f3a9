using AsmDsl.Execution;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>Bytes to be read, with one of lookahead. The end is -1.</summary>
internal abstract class ByteSource
{
    /// <summary>The number of bytes taken so far.</summary>
    public int Taken { get; private set; }

    public abstract int Peek();

    public int Read()
    {
        var next = Take();
        Taken += next < 0 ? 0 : 1;
        return next;
    }

    /// <summary>Takes the next byte if it is the one that is wanted.</summary>
    public bool TryRead(char wanted) => Peek() == wanted && Read() >= 0;

    public void SkipSpace()
    {
        while (HostText.IsSpace(Peek()))
        {
            Read();
        }
    }

    protected abstract int Take();
}
