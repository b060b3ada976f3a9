using static AsmDsl.AssemblySeverity;

namespace AsmDsl.Diagnostics;

// Flow and convention: ASM30 on any machine, ASM31 on machines with register windows.
internal static partial class Rules
{
    public static readonly Rule ForgottenSlot = new("ASM3001", Warning, "Instruction fell into a delay slot");
    public static readonly Rule UnsetRegister = new("ASM3002", Warning, "Register is read but was never written");
    public static readonly Rule AssumedZero = new("ASM3003", Info, "Register is assumed to start as zero");
    public static readonly Rule UnsetFlags = new("ASM3004", Warning, "Branch on condition codes that nothing set");
    public static readonly Rule LostToCall = new("ASM3005", Warning, "Register is read after a call that changes it");
    public static readonly Rule LostReturnAddress = new("ASM3006", Warning, "Return address has been overwritten");
    public static readonly Rule UnbalancedStack = new("ASM3007", Warning, "Stack is unbalanced at return");
    public static readonly Rule NotRestored = new("ASM3008", Warning, "Caller's register is not restored");
    public static readonly Rule RunsOn = new("ASM3009", Warning, "Execution runs past the end of its code");
    public static readonly Rule NeverHalts = new("ASM3010", Warning, "Program has no way to halt");
    public static readonly Rule Unreachable = new("ASM3011", Warning, "Unreachable code");
    public static readonly Rule MisalignedAccess = new("ASM3012", Warning, "Access to a misaligned address");
    public static readonly Rule DroppedResult = new("ASM3013", Warning, "Result goes to the zero register");
    public static readonly Rule ReadTooSoon = new("ASM3014", Warning, "Register is read too soon after it is written");
    public static readonly Rule NotAnalyzed = new("ASM3015", Info, "Program is too large to analyse");

    public static readonly Rule UnbalancedWindow = new("ASM3101", Warning, "Save and restore do not match");
    public static readonly Rule WrongReturn = new("ASM3102", Warning, "Wrong kind of return");
    public static readonly Rule BadFrame = new("ASM3103", Warning, "Frame is misaligned or too small");
    public static readonly Rule WrongWindow = new("ASM3104", Warning, "Result is left in the wrong window");
    public static readonly Rule WrongSystem = new("ASM3105", Warning, "Trap or instruction needs another machine id");
}
