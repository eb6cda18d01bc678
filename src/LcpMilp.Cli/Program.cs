using LcpMilp.Cli;

using var interrupts = new Interrupts();
return LcpProgram.Run(args, Terminal.FromConsole(), interrupts.Token);
