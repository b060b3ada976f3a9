namespace AsmDsl.Devices;

/// <summary>A button of the mouse.</summary>
public enum MouseButton
{
    /// <summary>The left button.</summary>
    Left = 0,

    /// <summary>The right button.</summary>
    Right = 1,

    /// <summary>The middle button.</summary>
    Middle = 2,
}
