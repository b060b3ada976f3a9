namespace AsmDsl.Devices;

/// <summary>The mouse's buttons that are down, and the keys that are held with them.</summary>
[Flags]
internal enum MouseFlags
{
    None = 0,
    Left = 1,
    Right = 2,
    Middle = 4,
    DoubleClick = 8,
    Shift = 16,
    Alt = 32,
    Control = 64,
    Buttons = Left | Right | Middle,
}
