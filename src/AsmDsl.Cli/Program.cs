using AsmDsl.Cli;

return Tool.Run(args, Terminal.OfProcess());
