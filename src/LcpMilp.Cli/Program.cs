using LcpMilp.Cli;

AddressSpace.Spare();
FileSizeSignal.Ignore();
using var interrupts = new Interrupts();
var terminal = Terminal.FromConsole();
NativeOutput.Divert(args);
return LcpProgram.Run(args, terminal, interrupts.Token);
