namespace AsmDsl.Devices;

/// <summary>Where the mouse is, in the graphic screen's pixels, and what is held down.</summary>
internal readonly record struct MouseState(int X, int Y, MouseFlags Flags);
