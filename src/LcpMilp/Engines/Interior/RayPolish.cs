using LcpMilp.Models;

namespace LcpMilp.Engines;

/// <summary>
/// Turns multipliers y that nearly contradict K into ones that do. A column whose sum in yᵀM would need an infinite bound must cancel
/// to the last digit. Each round makes the least relative change to y that cancels those columns, so no sign changes and no unit matters.
/// </summary>
internal sealed class RayPolish(MixedLcp problem, double[] ray, SolveContext context)
{
    private const int MostRounds = 8;
    private const int MostPrunings = 30;
    private const int MostSteps = 10;

    /// <summary>A sum this small against its terms has cancelled.</summary>
    private const double Cancelled = 8e-16;

    private const double LeastDoubt = 1e-12;
    private const double MostDoubt = 1e-3;

    /// <summary>A multiplier that a round shrinks to this share was meant to be zero.</summary>
    private const double Vanishing = 1e-3;

    /// <summary>It can be small, as half of the diagonal is one.</summary>
    private const double Regularisation = 1e-13;

    private readonly double[] sums = new double[ray.Length];
    private readonly double[] lost = new double[ray.Length];
    private readonly double[] sizes = new double[ray.Length];
    private readonly bool[] mustCancel = new bool[ray.Length];

    /// <summary>A sum this small against its terms could change sign in the next round.</summary>
    private double doubtful = LeastDoubt;

    /// <summary>Changes the multipliers in place. True if they then seem to be a ray, which is still to be checked.</summary>
    public bool Run()
    {
        for (int rounds = 0, prunings = 0; Combine() is var (isContradiction, isClean) && isContradiction;)
        {
            if (!isClean && prunings++ < MostPrunings && Prune())
            {
                continue;
            }

            if (isClean || rounds++ == MostRounds || !Correct())
            {
                return isClean;
            }
        }

        return false;
    }

    /// <summary>Sums the rows. Tells whether they contradict the finite bounds, and whether they need no others.</summary>
    private (bool IsContradiction, bool IsClean) Combine()
    {
        var matrix = problem.M;
        double contradiction = 0, worst = 0;
        Array.Clear(sums);
        Array.Clear(lost);
        Array.Clear(sizes);
        for (int i = 0; i < ray.Length; i++)
        {
            contradiction -= ray[i] * problem.Q[i];
            for (int k = matrix.RowStart[i]; ray[i] != 0 && k < matrix.RowStart[i + 1]; k++)
            {
                int j = matrix.Columns[k];
                Residuals.AddAccurately(ref sums[j], ref lost[j], ray[i], matrix.Values[k]);
                sizes[j] += Math.Abs(ray[i] * matrix.Values[k]);
            }
        }

        for (int j = 0; j < ray.Length; j++)
        {
            sums[j] += lost[j];
            contradiction -= sums[j] * Math.Clamp(0, problem.Lower[j], problem.Upper[j]);
        }

        double atBest = contradiction;
        for (int j = 0; j < ray.Length; j++)
        {
            if (sizes[j] == 0)
            {
                mustCancel[j] = false;
                continue;
            }

            // A bound so far away that it alone would undo the contradiction is as bad as none.
            double share = Math.Abs(sums[j]) / sizes[j], nearest = Math.Clamp(0, problem.Lower[j], problem.Upper[j]);
            var (needed, other) = sums[j] < 0 ? (problem.Lower[j], problem.Upper[j]) : (problem.Upper[j], problem.Lower[j]);
            double loss = sums[j] == 0 ? 0 : sums[j] * (needed - nearest);
            bool isTooFar = loss >= atBest;
            mustCancel[j] |= isTooFar || (share < doubtful && doubtful * sizes[j] * Math.Abs(other - nearest) >= atBest);
            worst = isTooFar ? Math.Max(worst, share) : worst;
            contradiction -= isTooFar ? 0 : loss;
        }

        doubtful = Math.Clamp(worst, LeastDoubt, MostDoubt);
        return (contradiction > 0, worst <= Cancelled);
    }

    /// <summary>A column whose terms all have one sign cancels only if they are all zero. True if that removed a multiplier.</summary>
    private bool Prune()
    {
        bool hasPruned = false;
        for (int i = 0; i < ray.Length; i++)
        {
            for (int k = problem.M.RowStart[i]; ray[i] != 0 && k < problem.M.RowStart[i + 1]; k++)
            {
                int j = problem.M.Columns[k];
                if (mustCancel[j] && Math.Abs(sums[j]) > (1 - LeastDoubt) * sizes[j])
                {
                    (ray[i], hasPruned) = (0, true);
                }
            }
        }

        return hasPruned;
    }

    /// <summary>With Bᵢⱼ = yᵢMᵢⱼ over the size of column j, finds the least d with Bᵀ(1 + d) = 0, and multiplies y by 1 + d.</summary>
    private bool Correct()
    {
        int[] rows = Places(i => ray[i] != 0), columns = Places(j => mustCancel[j]);
        var matrix = Conditions(rows, columns);
        var structure = SaddleStructure.Of(matrix);
        using var factor = NewtonFactor.For(matrix, structure, context, factorisations: 1);
        if (factor is null)
        {
            return false;
        }

        int order = matrix.RowCount;
        double[] diagonal = new double[order], rightSide = new double[order], weights = new double[order], change = new double[order];
        diagonal.AsSpan(0, rows.Length).Fill(1);
        weights.AsSpan(0, rows.Length).Fill(1e3);
        for (int c = 0; c < columns.Length; c++)
        {
            rightSide[rows.Length + c] = -sums[columns[c]] / sizes[columns[c]];
        }

        weights.AsSpan(rows.Length).Fill(1 / Math.Max(0.1 * Cancelled, 1e-9 * Vectors.Largest(rightSide)));
        var system = new NewtonSystem(matrix, structure.Signs, factor, context) { Regularisation = Regularisation };
        if (!system.Factorize(diagonal))
        {
            return false;
        }

        system.Solve(rightSide, change, weights, MostSteps);
        for (int r = 0; r < rows.Length; r++)
        {
            ray[rows[r]] = 1 + change[r] > Vanishing ? ray[rows[r]] + (ray[rows[r]] * change[r]) : 0;
        }

        return true;
    }

    /// <summary>[0 −B; Bᵀ 0].</summary>
    private ProblemMatrix Conditions(int[] rows, int[] columns)
    {
        int[] place = new int[ray.Length];
        for (int c = 0; c < columns.Length; c++)
        {
            place[columns[c]] = c;
        }

        var shares = new MatrixBuilder(rows.Length);
        foreach (int i in rows)
        {
            for (int k = problem.M.RowStart[i]; k < problem.M.RowStart[i + 1]; k++)
            {
                int j = problem.M.Columns[k];
                shares.Add(place[j], mustCancel[j] ? ray[i] * problem.M.Values[k] / sizes[j] : 0);
            }

            shares.EndRow();
        }

        return ElasticProgram.SkewMatrix(shares.Build(columns.Length).Transpose());
    }

    private int[] Places(Predicate<int> isWanted)
    {
        int[] places = new int[ray.Length];
        int count = 0;
        for (int i = 0; i < places.Length; i++)
        {
            places[count] = i;
            count += isWanted(i) ? 1 : 0;
        }

        return places[..count];
    }
}
