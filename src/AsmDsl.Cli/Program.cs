using AsmDsl.Cli;

Warmup.Start(args);
return Tool.Run(args, Terminal.OfProcess());
