namespace AsmDsl.Devices;

/// <summary>What has happened to the keyboard or the mouse.</summary>
internal enum InputChange
{
    /// <summary>Characters have been added to the input or taken from it.</summary>
    Text,
    KeyDown,
    KeyUp,
    MouseDown,
    MouseUp,
    MouseMove,
}
