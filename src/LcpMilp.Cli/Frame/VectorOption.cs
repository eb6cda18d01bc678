using System.CommandLine;
using LcpMilp.Formats;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Reads an option whose value is a vector: numbers with commas between, an answer file, or a file of one row or column.</summary>
internal static class VectorOption
{
    public static double[]? Read(Invocation call, Option<string> option) => call.Text(option) is { } text ? Read(call, option.Name, text) : null;

    private static double[] Read(Invocation call, string name, string text)
    {
        double[] typed = Array.ConvertAll(text.Split(','), word => NumberText.TryParse(word, out double value) ? value : double.NaN);
        if (!File.Exists(text) && !Array.Exists(typed, double.IsNaN))
        {
            return typed;
        }

        var answer = AnswerFile.Read(ProblemArguments.Load(call, text), new ReadOptions());
        return answer.Points is [var first, ..] ? first.Point : throw new UsageException($"{name} needs a point, but {text} has only the status {answer.Status}");
    }
}
