using System.CommandLine;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

/// <summary>The options that settle what a file leaves open.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string> matrixName = LcpCommand.Valued("--m-name", "NAME", "The variable, STRUCT.FIELD or sheet that holds M.");
    private readonly Option<string> vectorName = LcpCommand.Valued("--q-name", "NAME", "The variable, STRUCT.FIELD or sheet that holds q.");
    private readonly Option<string> decimalMark =
        LcpCommand.Valued("--decimal", "point|comma", "The decimal mark of a table that could mean either.");

    private readonly Option<string> objective =
        LcpCommand.Valued("--objno", "N", "The objective of an .nl file, counted from 1; 0 takes none.");

    /// <summary>Adds the options to a command.</summary>
    public ReadingOptions(LcpCommand command) => command.AddAll(matrixName, vectorName, decimalMark, objective);

    public ReadOptions Read(Invocation call) => new()
    {
        MatrixName = call.Text(matrixName),
        VectorName = call.Text(vectorName),
        ObjectiveNumber = (int?)call.Integer(objective, 0, int.MaxValue),
        OnWarning = warning => call.Note($"warning: {RunText.Printable(warning)}"),
        DecimalMark = call.Text(decimalMark)?.ToLowerInvariant() switch
        {
            null => DecimalMark.Detect,
            "point" or "." => DecimalMark.Point,
            "comma" or "," => DecimalMark.Comma,
            var other => throw new UsageException($"{decimalMark.Name} must be point or comma, not '{other}'"),
        },
    };
}
