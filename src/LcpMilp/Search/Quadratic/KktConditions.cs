using LcpMilp.Models;

namespace LcpMilp.Quadratics;

/// <summary>
/// The stationary points of a quadratic objective on the pieces of an LPCC, as an LPCC with a linear objective. There
/// Qx + c = Aᵀy + z, each multiplier is paired with the gap of its bound, and cᵀx + ½xᵀQx = ½(cᵀx + Σ bound × multiplier).
/// A member of a pair that is zero is fixed on its piece, so its multiplier may have either sign.
/// An objective that is bounded below has its minimum at such a point. The first variables are x.
/// </summary>
internal static class KktConditions
{
    /// <summary>
    /// For a convex program without pairs or integers the conditions are a monotone mixed LCP, each solution of which is a minimum.
    /// </summary>
    public static MixedLcp AsMixedLcp(Lpcc problem)
    {
        List<MatrixEntry> entries = [.. problem.Quadratic!.Entries];
        List<double> constants = [.. problem.Objective!.Value], lower = [.. problem.Lower], upper = [.. problem.Upper];
        void AddMultiplier(int row, double sign, double bound, double least)
        {
            foreach (var (column, factor) in LpccDraft.Terms(problem.Constraints, row))
            {
                entries.Add(new MatrixEntry(constants.Count, column, sign * factor));
                entries.Add(new MatrixEntry(column, constants.Count, -sign * factor));
            }

            constants.Add(0 - (sign * bound));
            lower.Add(least);
            upper.Add(double.PositiveInfinity);
        }

        foreach (var (i, (least, most)) in problem.RowLower.Zip(problem.RowUpper).Index())
        {
            if (double.IsFinite(least))
            {
                AddMultiplier(i, 1, least, least == most ? double.NegativeInfinity : 0);
            }

            if (double.IsFinite(most) && least != most)
            {
                AddMultiplier(i, -1, most, 0);
            }
        }

        return Lcp.FromEntries(entries, constants).WithBounds(lower, upper);
    }

    /// <summary>
    /// How far the bound from the multipliers lies below the objective, at a solution of <see cref="AsMixedLcp"/>. A w that no bound
    /// allows is zero but for rounding, and counts at the size of its variable.
    /// </summary>
    public static double Gap(MixedLcp conditions, double[] z)
    {
        double gap = 0;
        for (int i = 0; i < conditions.Order; i++)
        {
            double w = Residuals.AccurateRow(conditions.M, i, conditions.Q[i], z);
            gap += Math.Abs(w) * Math.Min(Math.Abs(z[i] - (w > 0 ? conditions.Lower[i] : conditions.Upper[i])), 1 + Math.Abs(z[i]));
        }

        return gap;
    }

    /// <summary>The problem must have no integers. Null if the solve must stop.</summary>
    public static Lpcc? Of(Lpcc problem, SolveContext context)
    {
        int n = problem.VariableCount;
        var draft = LpccDraft.From(problem);
        var stationarity = new List<(int Variable, double Factor)>[n];
        for (int j = 0; j < n; j++)
        {
            draft.Cost[j] /= 2;
            stationarity[j] = context.ShouldStop() ? [] : [.. LpccDraft.Terms(problem.Quadratic!, j)];
        }

        int AddMultiplier((int Variable, double Factor)[] terms, double sign, double bound, double least = 0)
        {
            int multiplier = draft.AddVariable(least, cost: sign * bound / 2);
            Array.ForEach(terms, term => stationarity[term.Variable].Add((multiplier, -sign * term.Factor)));
            return multiplier;
        }

        void AddBounds((int Variable, double Factor)[] terms, double lower, double upper)
        {
            if (lower == upper)
            {
                AddMultiplier(terms, 1, lower, double.NegativeInfinity);
                return;
            }

            foreach (var (sign, bound) in new[] { (1.0, lower), (-1.0, upper) }.Where(side => double.IsFinite(side.Item2)))
            {
                bool isOwnGap = terms is [(_, 1)] && sign > 0 && bound == 0;
                int gap =
                    isOwnGap ? terms[0].Variable : draft.AddGap(terms.Select(term => (term.Variable, sign * term.Factor)), -sign * bound);
                draft.Pairs.Add(new ComplementaryPair(gap, AddMultiplier(terms, sign, bound)));
            }
        }

        HashSet<int> members = [.. problem.Pairs.SelectMany(pair => new[] { pair.First, pair.Second })];
        for (int j = 0; j < n; j++)
        {
            double lower = members.Contains(j) ? Math.Max(0, problem.Lower[j]) : problem.Lower[j];
            AddBounds([(j, 1)], lower, problem.Upper[j]);
            if (members.Contains(j) && lower == 0 && problem.Upper[j] > 0)
            {
                draft.Pairs.Add(new ComplementaryPair(j, AddMultiplier([(j, 1)], -1, 0)));
            }
        }

        for (int i = 0; i < problem.RowLower.Length; i++)
        {
            AddBounds([.. LpccDraft.Terms(problem.Constraints, i)], problem.RowLower[i], problem.RowUpper[i]);
        }

        for (int j = 0; j < n && !context.ShouldStop(); j++)
        {
            draft.AddRow(stationarity[j], 0 - problem.Objective!.Value[j], 0 - problem.Objective.Value[j]);
        }

        return context.ShouldStop() ? null : draft.Build();
    }
}
