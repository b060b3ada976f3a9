using AsmDsl.Devices;

namespace AsmDsl.Debugging;

/// <summary>A key, by its Windows code, has gone down or up.</summary>
internal sealed record KeyChange(int Code, bool IsDown)
{
    public void ApplyTo(Keyboard? keyboard)
    {
        if (IsDown)
        {
            keyboard?.Press(Code);
        }
        else
        {
            keyboard?.Release(Code);
        }
    }
}
