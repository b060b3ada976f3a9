using AsmDsl.Assembling;

namespace AsmDsl.Analysis;

/// <summary>Puts any number of statements in the place of one. Labels on the old statement stay where they are.</summary>
/// <param name="Old">A statement as the user wrote it, found by its span.</param>
/// <param name="New">What takes its place.</param>
internal sealed record Edit(Statement Old, params FixStatement[] New);
