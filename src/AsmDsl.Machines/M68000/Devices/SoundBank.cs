using AsmDsl.Devices;

namespace AsmDsl.Machines.M68000;

/// <summary>The names of the sounds that have been loaded. EASy68K's two players each number their own.</summary>
internal sealed class SoundBank : Device
{
    public Dictionary<(bool IsDirectX, byte Number), string> Names { get; private set; } = [];

    public override Device Clone()
    {
        var copy = (SoundBank)base.Clone();
        copy.Names = new(Names);
        return copy;
    }
}
