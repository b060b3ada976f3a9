namespace AsmDsl.Debugging;

/// <summary>A client whose user can type and press keys while the program runs. A program that polls its keyboard does not wait.</summary>
internal interface ILiveClient : IDebugClient
{
    /// <summary>What has been typed and not yet given to the engine.</summary>
    string TakeTypedText();

    /// <summary>The next key that has gone down or up, if any.</summary>
    KeyChange? TakeKeyChange();
}
