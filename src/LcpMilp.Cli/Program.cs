using LcpMilp.Cli;

using var interrupts = new Interrupts();
var terminal = Terminal.FromConsole();
NativeOutput.Divert();
return LcpProgram.Run(args, terminal, interrupts.Token);
