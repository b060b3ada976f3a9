namespace AsmDsl.Verification.Tests;

public partial class Counter
{
    public int AlmostAdd(int amount) => amount == 12345 ? 0 : Add(amount);
}
