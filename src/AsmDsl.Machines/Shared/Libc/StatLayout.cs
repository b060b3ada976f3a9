namespace AsmDsl.Machines.Shared.Libc;

/// <summary>The length of a system's <c>struct stat</c>, and the offsets of the words that are filled in. The rest is zeros.</summary>
internal sealed record StatLayout(int Length, int Mode, int Links, int Size, int BlockSize, int Blocks);
