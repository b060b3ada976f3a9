namespace AsmDsl.Editing.Language;

/// <summary>What can decide a file's machine, the strongest first. Editors get these names in camel case.</summary>
internal enum ChosenBy
{
    FileSetting,
    Annotation,
    Project,
    Extension,
    Setting,
    Text,

    /// <summary>Nothing did, so the file is left alone.</summary>
    None,
}
