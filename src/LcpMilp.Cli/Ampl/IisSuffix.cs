using LcpMilp.Formats;

namespace LcpMilp.Cli;

/// <summary>The conflict of a model without a solution, as the suffix iis with the values that AMPL's own solvers give it.</summary>
internal static class IisSuffix
{
    private const int Lower = 1, Both = 2, Upper = 3, Member = 4, PossibleMember = 5, PossibleLower = 6, PossibleUpper = 7;

    /// <summary>Unless it is asked for, the conflict gets a second and this many times what the solve took.</summary>
    private const double TimesTheSolve = 5;

    private static readonly string[] Table =
    [
        "0\tnon\tnot in the iis", "1\tlow\tat lower bound", "2\tfix\tfixed", "3\tupp\tat upper bound", "4\tmem\tmember",
        "5\tpmem\tpossible member", "6\tplow\tpossibly at lower bound", "7\tpupp\tpossibly at upper bound",
    ];

    /// <param name="report">Of the model's solve.</param>
    /// <param name="options">Those of that solve.</param>
    /// <param name="isWanted">The keyword iisfind, if it was given.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static IEnumerable<SolSuffix> Of(Report report, SolveOptions options, bool? isWanted, CancellationToken cancellation)
    {
        if (report is not { Status: SolveStatus.Infeasible or SolveStatus.NoSolution, Model: { } model } || isWanted == false)
        {
            return [];
        }

        var limit = Stationarity.LimitsAfter(report.Elapsed, options.TimeLimit).TimeLimit;
        var unasked = TimeSpan.FromSeconds(1) + (TimesTheSolve * report.Elapsed);
        limit = isWanted == true || limit < unasked ? limit : unasked;
        return Of(model,
            model.Explain(new SolveOptions { TimeLimit = limit, Threads = options.Threads, Tolerance = options.Tolerance }, cancellation));
    }

    private static SolSuffix[] Of(ImportedModel model, Explanation explanation)
    {
        SolSuffix Suffix(SuffixOwner owner, int count)
        {
            var values = explanation.Conflict
                .Where(
                    member => member.Kind is ConflictKind.Row or ConflictKind.Pair == (owner == SuffixOwner.Rows) && member.Index < count)
                .GroupBy(member => member.Index, member => member.Kind)
                .Select(kinds => (kinds.Key, (double)ValueOf([.. kinds], explanation.IsIrreducible)));
            return new SolSuffix(owner, "iis", [.. values.Order()]) { IsWhole = true, Table = Table };
        }

        return [Suffix(SuffixOwner.Variables, model.Source.VariableCount), Suffix(SuffixOwner.Rows, model.Source.RowCount)];
    }

    private static int ValueOf(ConflictKind[] kinds, bool isCertain) => kinds switch
    {
        [ConflictKind.Lower] => isCertain ? Lower : PossibleLower,
        [ConflictKind.Upper] => isCertain ? Upper : PossibleUpper,
        [ConflictKind.Lower, ConflictKind.Upper] when isCertain => Both,
        _ => isCertain ? Member : PossibleMember,
    };
}
