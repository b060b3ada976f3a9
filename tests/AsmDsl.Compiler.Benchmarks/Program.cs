// What the generator and analyzers cost a project with 100 assembly files of 300 lines.
// dotnet run -c Release --project tests/AsmDsl.Compiler.Benchmarks [edit | build]
using AsmDsl.Compiler.Benchmarks;

if (args is not ["build"])
{
    await EditBenchmark.Run();
}

if (args is not ["edit"])
{
    BuildBenchmark.Run();
}
