namespace AsmDsl.Devices;

/// <summary>A text screen whose characters are part of the graphic screen's picture, so that a display need not show them twice.</summary>
internal interface IPaintedTextScreen : ITextScreen;
