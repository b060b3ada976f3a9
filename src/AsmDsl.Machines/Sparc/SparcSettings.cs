using AsmDsl.Execution;

namespace AsmDsl.Machines.Sparc;

/// <summary>The ways in which SPARC's tools and systems were more forgiving than the processor.</summary>
internal static class SparcSettings
{
    public static readonly MachineSetting WrapImmediates =
        MachineSetting.Switch("wrap-immediates", "1 keeps the low 13 bits of a constant from -8192 to 8191, as GNU as does");

    public static readonly MachineSetting Misaligned =
        MachineSetting.Switch("misaligned", "1 completes loads and stores at misaligned addresses, as a Solaris handler could");

    /// <summary>How to turn a setting on, for a message.</summary>
    public static string HowToSet(MachineSetting setting) => $"--set {setting.Name}=1, or +{setting.Name} after the machine's id";
}
