using LcpMilp.Cli;

using var interrupts = new Interrupts();
var terminal = Terminal.FromConsole();
NativeOutput.Divert(args);
return LcpProgram.Run(args, terminal, interrupts.Token);
