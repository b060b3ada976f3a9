// What the generator and analyzers cost a project with 100 assembly files of 300 lines.
// dotnet run -c Release --project tests/AsmDsl.Compiler.Benchmarks [(edit | build) [ROUNDS]]
using System.Globalization;
using AsmDsl.Compiler.Benchmarks;

int? rounds = args is [_, var given] ? int.Parse(given, CultureInfo.InvariantCulture) : null;
if (args is not ["build", ..])
{
    await EditBenchmark.Run(rounds ?? 300);
}

if (args is not ["edit", ..])
{
    BuildBenchmark.Run(rounds ?? 14);
}
