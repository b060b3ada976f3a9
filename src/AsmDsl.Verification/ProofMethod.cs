namespace AsmDsl.Verification;

/// <summary>How a claim is decided.</summary>
public enum ProofMethod
{
    /// <summary>Exhaustively if the inputs span at most 2^24 values, and otherwise by a solver.</summary>
    Automatic = 0,

    /// <summary>By running every input on the simulator.</summary>
    Exhaustive = 1,

    /// <summary>By following every path through the code and asking z3 or cvc5.</summary>
    Solver = 2,
}
