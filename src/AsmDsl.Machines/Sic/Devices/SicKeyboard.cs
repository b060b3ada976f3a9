using AsmDsl.Devices;

namespace AsmDsl.Machines.Sic;

/// <summary>SicTools' keyboard: a byte that holds the last key, in upper case.</summary>
/// <remarks>The next character of the input waits until the program has cleared the byte. A key that is pressed does not wait.</remarks>
internal sealed class SicKeyboard(ulong address) : PolledByte(address)
{
    private bool isReplaced;

    public override void Refresh()
    {
        var wantsKey = Value == 0 || isReplaced;
        isReplaced = false;
        if (wantsKey && Board.Keyboard.Take() is var key and not Keyboard.None)
        {
            Value = (ulong)(key is >= 'a' and <= 'z' ? key - 'a' + 'A' : key);
        }
    }

    public override void OnInput(InputChange change) => isReplaced |= change == InputChange.KeyDown;
}
