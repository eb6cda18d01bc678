using LcpMilp.Formats.Nl;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>The answer that AMPL, Pyomo and JuMP read back.</summary>
/// <param name="Code">AMPL's solve_result_num.</param>
/// <param name="Message">One line for the user.</param>
/// <param name="Header">That of the model, whose sizes and options are echoed; null if it cannot be read.</param>
internal sealed record SolFile(int Code, string Message, NlHeader? Header)
{
    public const int Refused = 500;

    private const int LimitWithPoint = 400;
    private const int LimitWithoutPoint = 470;

    /// <summary>One for each row, or none.</summary>
    public IReadOnlyList<double> Duals { get; init; } = [];

    /// <summary>One for each variable, or none.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];

    public IReadOnlyList<SolSuffix> Suffixes { get; init; } = [];

    /// <summary>The objective that was optimised, counted from 0.</summary>
    public int Objective { get; init; }

    /// <summary>The hundreds are AMPL's: solved, infeasible, unbounded, a limit, and a failure.</summary>
    public static int CodeOf(Report report) => (report.Status, report.Reason) switch
    {
        (SolveStatus.Solved, StopReason.GapLimit) => 1,
        (SolveStatus.Solved or SolveStatus.Optimal, _) => 0,
        (SolveStatus.Infeasible, _) => 200,
        (SolveStatus.NoSolution, _) => 201,
        (SolveStatus.Unbounded, _) => 300,
        _ when LimitOf(report) is { } limit => (report.Points.Count > 0 ? LimitWithPoint : LimitWithoutPoint) + limit,
        (_, StopReason.NumericalTrouble) => 501,
        (_, StopReason.IncompleteMethod) => 502,
        _ => 503,
    };

    public void Write(string path) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        var (options, tolerance) = Echo();
        writer.WriteLine(VisibleText.Of(Message));
        writer.WriteLine($"\nOptions\n{options.Length + (2 * tolerance.Length)}");
        int[] counts = [Header?.Rows ?? 0, Duals.Count, Header?.Variables ?? 0, Values.Count];
        writer.WriteLine(string.Join<object>('\n', [.. options, .. counts, .. tolerance]));
        foreach (double value in Duals.Concat(Values))
        {
            writer.WriteLine(NumberText.Format(value + 0.0));
        }

        writer.WriteLine($"objno {Objective} {Code}");
        foreach (var suffix in Suffixes)
        {
            suffix.Write(writer);
        }
    });

    /// <summary>The last digits that AMPL's own solvers give each limit, or null if none was reached.</summary>
    private static int? LimitOf(Report report) => report.Reason switch
    {
        StopReason.Cancelled => 1,
        StopReason.TimeLimit => 2,
        StopReason.PivotLimit => 3,
        StopReason.NodeLimit => 4,
        StopReason.IncompleteMethod when report.Detail?.Contains(Outcome.OutOfMemory.Detail!, StringComparison.Ordinal) == true => 10,
        StopReason.NumericalTrouble or StopReason.IncompleteMethod or StopReason.BackendError => null,
        _ => 0,
    };

    /// <summary>The header's options, and its tolerance on bounds if the second is 3. Readers need at least three.</summary>
    private (string[] Options, string[] Tolerance) Echo()
    {
        if (Header?.Options is not [var first, .. var rest] || !int.TryParse(first, out int count) || count < 3 || count > rest.Length)
        {
            return (["1", "1", "0"], []);
        }

        return (rest[..count], rest[1] == "3" ? [rest.ElementAtOrDefault(count) ?? "0"] : []);
    }
}
