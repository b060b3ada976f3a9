using System.Runtime;
using AsmDsl.Cli;

// Turning concurrent collection off in runtimeconfig.json would also let the young generation grow to 128 MiB, all of it paged in afresh.
GCSettings.LatencyMode = GCLatencyMode.Batch;
Warmup.Start(args);
return Tool.Run(args, Terminal.OfProcess());
