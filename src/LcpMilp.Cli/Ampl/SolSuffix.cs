using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>What a suffix gives values to.</summary>
internal enum SuffixOwner
{
    Variables,
    Rows,
    Objectives,
}

/// <summary>Values by index that go back beside the answer.</summary>
internal sealed record SolSuffix(SuffixOwner Owner, string Name, (int Index, double Value)[] Values)
{
    private const int RealBit = 4;

    /// <summary>Whether the values are whole numbers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>The lines that give each value a name.</summary>
    public string[] Table { get; init; } = [];

    /// <summary>The bound and the gaps, under the names that AMPL's own solvers use.</summary>
    public static IEnumerable<SolSuffix> OfBound(Report report, int objective)
    {
        if (report.Model?.Source.Objective is null || report.Objective is not { } known)
        {
            return [];
        }

        double? distance = known.Value - known.Bound is { } difference ? Math.Abs(difference) : null;
        (string Name, double? Value)[] figures =
            [("bestbound", known.Bound), ("absmipgap", distance), ("relmipgap", known.Gap)];
        return from figure in figures
               where figure.Value is not null
               select new SolSuffix(SuffixOwner.Objectives, figure.Name, [(objective, figure.Value!.Value)]);
    }

    /// <summary>The reduced costs as Pyomo reads them, and split by the active bound under Ipopt's names, which JuMP looks for.</summary>
    public static IEnumerable<SolSuffix> OfReducedCosts(AlgebraicModel model, double[] x, IReadOnlyList<double> costs)
    {
        if (costs.Count == 0)
        {
            return [];
        }

        bool IsAt(double[] bounds, int j) => Stationarity.IsAt(x[j], bounds[j]);
        bool IsOfLower(int j) => IsAt(model.Lower, j) && (!IsAt(model.Upper, j) || model.Objective?.Sign * costs[j] > 0);
        (int Index, double Value)[] all = [.. costs.Index()];
        return
        [
            new(SuffixOwner.Variables, "rc", all),
            new(SuffixOwner.Variables, "ipopt_zL_out", Array.FindAll(all, cost => IsOfLower(cost.Index))),
            new(SuffixOwner.Variables, "ipopt_zU_out", Array.FindAll(all, cost => IsAt(model.Upper, cost.Index) && !IsOfLower(cost.Index))),
        ];
    }

    public void Write(TextWriter writer)
    {
        if (Values.Length == 0)
        {
            return;
        }

        int tableLength = Table.Sum(line => line.Length + 1);
        writer.WriteLine(
            $"suffix {(int)Owner + (IsWhole ? 0 : RealBit)} {Values.Length} {Name.Length + 1} {tableLength} {Table.Length}\n{Name}");
        Array.ForEach(Table, writer.WriteLine);
        foreach (var (index, value) in Values)
        {
            writer.WriteLine($"{index} {NumberText.Format(value + 0.0)}");
        }
    }
}
