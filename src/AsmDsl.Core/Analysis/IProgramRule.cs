using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Analysis;

/// <summary>A check of a linked program that one machine adds to the shared ones.</summary>
internal interface IProgramRule
{
    void Check(LinkedProgram program, DiagnosticBag diagnostics);
}
