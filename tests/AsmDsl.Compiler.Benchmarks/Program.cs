// What the generator and analyzers cost a project with 100 assembly files of 300 lines, and one with a large Define.
// dotnet run -c Release --project tests/AsmDsl.Compiler.Benchmarks [(edit | define | build) [ROUNDS]]
using System.Globalization;
using AsmDsl.Compiler.Benchmarks;

int? rounds = args is [_, var given] ? int.Parse(given, CultureInfo.InvariantCulture) : null;
if (args is [] or ["edit", ..])
{
    await EditBenchmark.Run(rounds ?? 300);
}

if (args is [] or ["define", ..])
{
    await DefineBenchmark.Run(rounds ?? 40);
}

if (args is [] or ["build", ..])
{
    BuildBenchmark.Run(rounds ?? 14);
}
