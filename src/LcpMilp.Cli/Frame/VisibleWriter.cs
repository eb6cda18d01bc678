using System.Text;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Passes text on with its control characters spelt out, so that no name can steer the terminal.</summary>
internal sealed class VisibleWriter : TextWriter
{
    private readonly TextWriter target;

    public VisibleWriter(TextWriter target)
    {
        this.target = target;
        NewLine = "\n";
    }

    public override Encoding Encoding => target.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void Write(string? value) => target.Write(Shown(value));

    public override void WriteLine() => WriteLine("");

    public override void WriteLine(string? value) => target.WriteLine(Shown(value));

    public override void Flush() => target.Flush();

    private static string Shown(string? text) => VisibleText.Of(text ?? "", keepsLines: true);
}
