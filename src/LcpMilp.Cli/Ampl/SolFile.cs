using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>The answer that AMPL, Pyomo and JuMP read back.</summary>
/// <param name="Code">AMPL's solve_result_num.</param>
/// <param name="Message">One line for the user.</param>
/// <param name="Rows">The number of rows of the model.</param>
/// <param name="Variables">The number of its variables.</param>
internal sealed record SolFile(int Code, string Message, int Rows, int Variables)
{
    public const int Refused = 500;

    /// <summary>One for each row, or none.</summary>
    public IReadOnlyList<double> Duals { get; init; } = [];

    /// <summary>One for each variable, or none.</summary>
    public IReadOnlyList<double> Values { get; init; } = [];

    /// <summary>The hundreds are AMPL's: solved, infeasible, unbounded, a limit, and a failure.</summary>
    public static int CodeOf(Report report) => (report.Status, report.Reason) switch
    {
        (SolveStatus.Solved, StopReason.GapLimit) => 1,
        (SolveStatus.Solved or SolveStatus.Optimal, _) => 0,
        (SolveStatus.Infeasible, _) => 200,
        (SolveStatus.NoSolution, _) => 201,
        (SolveStatus.Unbounded, _) => 300,
        (_, StopReason.TimeLimit) => 400,
        (_, StopReason.NodeLimit) => 401,
        (_, StopReason.PivotLimit) => 402,
        (_, StopReason.Cancelled) => 403,
        (_, StopReason.NumericalTrouble) => 501,
        (_, StopReason.IncompleteMethod) => 502,
        (_, StopReason.BackendError) => 503,
        _ => 404,
    };

    public void Write(string path) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(VisibleText.Of(Message));
        writer.WriteLine($"\nOptions\n3\n1\n1\n0\n{Rows}\n{Duals.Count}\n{Variables}\n{Values.Count}");
        foreach (double value in Duals.Concat(Values))
        {
            writer.WriteLine(NumberText.Format(value + 0.0));
        }

        writer.WriteLine($"objno 0 {Code}");
    });
}
