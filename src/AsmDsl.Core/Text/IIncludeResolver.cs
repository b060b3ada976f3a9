namespace AsmDsl.Text;

/// <summary>Finds the files that source includes. The assembler itself never touches the file system.</summary>
internal interface IIncludeResolver
{
    /// <summary>The file called <paramref name="name"/> as seen from the file at <paramref name="includingPath"/>, if any.</summary>
    SourceText? Resolve(string name, string includingPath);
}
