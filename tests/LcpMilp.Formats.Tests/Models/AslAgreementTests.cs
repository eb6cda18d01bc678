using System.Diagnostics;
using System.Globalization;
using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Tests;

/// <summary>Holds the .nl reader against the AMPL Solver Library, which evaluates the trees without multiplying them out.</summary>
public class AslAgreementTests
{
    private const int Models = 300;
    private const string Headers = "/usr/include/ampl-netlib-solvers";

    /// <summary>What evaluate.c prints for infinity.</summary>
    private const double Huge = 1e300;

    [Fact]
    public void EveryFormOfARandomModelReadsAlike() => Assert.All(Enumerable.Range(0, Models), seed =>
    {
        var written = new RandomNl(seed);
        var model = ModelSample.Read(written.Text());
        Assert.Equal(written.Integers, model.Source.Integers);
        Assert.Equal(ModelSample.Numbers(model), ModelSample.Numbers(ModelSample.Read(written.Binary(isBigEndian: false))));
        Assert.Equal(ModelSample.Numbers(model), ModelSample.Numbers(ModelSample.Read(written.Binary(isBigEndian: true))));
    });

    [SkippableFact]
    public void RandomModelsAgreeWithTheLibrary()
    {
        Skip.IfNot(Directory.Exists(Headers) && File.Exists("/usr/bin/gcc"), "gcc or libamplsolver-dev is not installed");
        using var folder = new ScratchFolder();
        string source = Path.Combine(Repository.Root, "tests", "LcpMilp.Formats.Tests", "Models", "evaluate.c");
        Run("/usr/bin/gcc", [source, "-I", Headers, "-o", folder.PathOf("evaluate"), "-lamplsolver", "-lm", "-ldl"]);
        string Write(int seed) =>
            folder.Write($"{seed}.nl", seed % 3 == 0 ? new RandomNl(seed).Text() : new RandomNl(seed).Binary(seed % 3 == 1));
        string[] paths = [.. Enumerable.Range(0, Models).Select(Write)];
        string[] lines = Run(folder.PathOf("evaluate"), paths).TrimEnd().Split('\n');
        Assert.Equal(Models, lines.Length);
        Assert.All(paths.Zip(lines), pair =>
        {
            var theirs = pair.Second.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
                double.Parse(word, CultureInfo.InvariantCulture));
            var ours = Describe(ModelFile.Read(pair.First).Source).Select(value => Math.Clamp(value, -Huge, Huge));
            Assert.Equal(theirs, ours, (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Max(1, Math.Abs(a)));
        });
    }

    private static string Run(string program, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }

    /// <summary>
    /// The sense, the bounds and each row's partner; then at three points the objective, and each row's distance to its bounds.
    /// </summary>
    private static List<double> Describe(AlgebraicModel model)
    {
        var conditions = model.Conditions.ToDictionary(condition => condition.Row);
        var rows = Enumerable.Range(0, model.RowCount);
        List<double> numbers = [model.Objective.IsMaximised ? 1 : 0];
        numbers.AddRange(model.Lower.Zip(model.Upper).SelectMany(bounds => new[] { bounds.First, bounds.Second }));
        numbers.AddRange(rows.Select(row => conditions.TryGetValue(row, out var condition) ? condition.Variable + 1.0 : 0));
        for (int point = 1; point <= 3; point++)
        {
            double[] x = [.. model.Lower.Select((_, j) => Math.Sin(point * (j + 1.5)))];
            double products = model.Objective.Quadratic?.Entries.Sum(entry => entry.Value * x[entry.Row] * x[entry.Column]) ?? 0;
            numbers.Add(model.Objective.Constant + model.Objective.Cost.Zip(x, (c, value) => c * value).Sum() + (products / 2));
            foreach (int row in rows)
            {
                bool isPaired = conditions.TryGetValue(row, out var condition);
                double value = condition.Constant + x.Select((each, j) => model.Matrix[row, j] * each).Sum();
                numbers.Add((isPaired && !condition.AtUpper ? 0 : model.RowLower[row]) - value);
                numbers.Add((isPaired && !condition.AtLower ? 0 : model.RowUpper[row]) - value);
            }
        }

        return numbers;
    }
}
