namespace LcpMilp.Cli;

/// <summary>The file that --output names: CSV or JSON, by its extension.</summary>
internal sealed class AnswerOutput(string path)
{
    private readonly Action<Report, TextWriter> write = Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".json" or "" => ResultJson.Write,
        ".csv" => ResultCsv.Write,
        var other => throw new UsageException($"an answer is written as .json or .csv, not {other}"),
    };

    public void Write(Report report, Invocation call)
    {
        bool isFailure = report.Reason == StopReason.Cancelled || (report.Status == SolveStatus.Unknown && report.Points.Count == 0);
        if (isFailure && File.Exists(path))
        {
            call.Note($"{path} is left as it was, since this run did not finish");
            return;
        }

        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream);
            write(report, writer);
        });
    }
}
