namespace LcpMilp.Cli;

/// <summary>The standard streams, so that tests can run the program in their own process.</summary>
/// <param name="OpenInput">Opens standard input.</param>
/// <param name="Output">Standard output, which is buffered: flush it to show something before the command ends.</param>
/// <param name="Error">Standard error, for progress, logs and complaints.</param>
/// <param name="IsInteractive">Whether standard error is a screen on which a line can be redrawn.</param>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Output, TextWriter Error, bool IsInteractive)
{
    private const int BufferSize = 1 << 16;

    /// <summary>Standard error with nothing spelt out, for the control characters that redraw a line.</summary>
    public TextWriter Screen { get; } = Error;

    /// <summary>The same streams, on which control characters show as escapes.</summary>
    public Terminal Guarded() => this with { Output = new VisibleWriter(Output), Error = new VisibleWriter(Error) };

    public static Terminal FromConsole()
    {
        // Console.Out would flush on every write, and set up the terminal first.
        var output = new StreamWriter(new StandardStream(Console.OpenStandardOutput(), "standard output"), bufferSize: BufferSize);
        var error = new StreamWriter(new StandardStream(Console.OpenStandardError(), name: null)) { AutoFlush = true };
        bool interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Terminal(Console.OpenStandardInput, output, TextWriter.Synchronized(error), interactive);
    }
}
