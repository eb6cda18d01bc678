using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// A guess at which variables of a mixed LCP rest at a bound, and the complementary point that follows from it:
/// the others, the basic ones, solve wᵢ = 0. The point is a solution if they lie within their bounds and every other wᵢ has the right sign.
/// </summary>
internal sealed class Partition(MixedLcp problem)
{
    /// <summary>A wrong sign this small next to the largest z or q may be rounding, so the point is worth a check.</summary>
    private const double Slight = 1e-10;

    private readonly double[] q = problem.Q.Raw(), lower = problem.Lower.Raw(), upper = problem.Upper.Raw();
    private readonly bool[] isBasic = new bool[problem.Order];
    private readonly int[] basic = new int[problem.Order];
    private readonly int[] wrong = new int[problem.Order];
    private readonly double[] w = [.. problem.Q];
    private readonly double[] step = new double[problem.Order];
    private double largestQ = PowerOfTwo.Largest(problem.Q.AsSpan());
    private int basicCount;
    private int wrongCount;

    public double[] Z { get; } = new double[problem.Order];

    /// <summary>The indices that the last <see cref="FindWrong"/> found.</summary>
    public ReadOnlySpan<int> Wrong => wrong.AsSpan(0, wrongCount);

    /// <summary>Whether the solver still holds the factors of the basic block, without a shift.</summary>
    public bool IsFactorized { get; private set; }

    public void ForgetFactors() => IsFactorized = false;

    /// <summary>Places every variable anew, after the problem's q and bounds have been overwritten.</summary>
    public void Restart(ReadOnlySpan<double> start)
    {
        largestQ = PowerOfTwo.Largest(q);
        for (int i = 0; i < start.Length; i++)
        {
            Place(i, start[i]);
        }
    }

    /// <summary>Puts a variable at the bound that the value reaches, or else makes it basic.</summary>
    public void Place(int i, double value)
    {
        bool isInside = value > lower[i] && value < upper[i];
        IsFactorized &= isInside == isBasic[i];
        isBasic[i] = isInside;
        Z[i] = value <= lower[i] ? lower[i] : value >= upper[i] ? upper[i] : value;
    }

    /// <summary>Factorises the basic block, with a shift on its diagonal if one is given.</summary>
    public bool Factorize(PrincipalSolver solver, double shift = 0)
    {
        basicCount = 0;
        for (int i = 0; i < isBasic.Length; i++)
        {
            basic[basicCount] = i;
            basicCount += isBasic[i] ? 1 : 0;
        }

        var shifts = step.AsSpan(0, shift == 0 ? 0 : basicCount);
        shifts.Fill(shift);
        bool succeeded = solver.Factorize(new PrincipalBlock(basic.AsSpan(0, basicCount), shifts));
        IsFactorized = succeeded && shift == 0;
        return succeeded;
    }

    /// <summary>Forgets the basic values, whose rounding errors would otherwise carry into the next point.</summary>
    public void ClearBasic()
    {
        foreach (int i in basic.AsSpan(0, basicCount))
        {
            Z[i] = 0;
        }
    }

    /// <summary>Takes a Newton step towards wᵢ = 0 on the basic variables, and returns the largest |wᵢ| that it set out from.</summary>
    public double Correct(PrincipalSolver solver)
    {
        var change = step.AsSpan(0, basicCount);
        bool atOrigin = PowerOfTwo.Largest(Z) == 0;
        for (int k = 0; k < change.Length; k++)
        {
            change[k] = atOrigin ? q[basic[k]] : q[basic[k]] + solver.RowTimes(basic[k], Z);
        }

        double residual = PowerOfTwo.Largest(change);
        solver.Solve(change);
        for (int k = 0; k < change.Length; k++)
        {
            Z[basic[k]] -= change[k];
        }

        return residual;
    }

    /// <summary>Computes w at the variables that rest at a bound. Until the first call w is q, which is right at z = 0.</summary>
    public void Price(PrincipalSolver solver)
    {
        for (int i = 0; i < w.Length; i++)
        {
            w[i] = isBasic[i] ? 0 : q[i] + solver.RowTimes(i, Z);
        }
    }

    /// <summary>Lists the variables that are outside their bounds or have a w of the wrong sign, and counts them.</summary>
    /// <param name="strictly">Whether to include those that may be so by rounding alone.</param>
    public int FindWrong(bool strictly)
    {
        double slackOfZ = strictly ? 0 : Slight * PowerOfTwo.Largest(Z), slackOfW = strictly ? 0 : Slight * largestQ;
        wrongCount = 0;
        for (int i = 0; i < w.Length; i++)
        {
            double z = Z[i];
            bool isWrong = isBasic[i]
                ? z < lower[i] - slackOfZ | z > upper[i] + slackOfZ
                : (w[i] < -slackOfW & z < upper[i]) | (w[i] > slackOfW & z > lower[i]);
            wrong[wrongCount] = i;
            wrongCount += isWrong ? 1 : 0;
        }

        return wrongCount;
    }

    /// <summary>Makes the wrong variables basic, or puts them at the bound that they passed.</summary>
    public void ExchangeWrong()
    {
        ForgetFactors();
        foreach (int i in Wrong)
        {
            isBasic[i] = !isBasic[i];
            Z[i] = Math.Clamp(Z[i], lower[i], upper[i]);
        }
    }

    /// <summary>A copy of the point, moved into its bounds.</summary>
    public double[] Candidate()
    {
        double[] point = new double[Z.Length];
        WriteCandidate(point);
        return point;
    }

    public void WriteCandidate(Span<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            // Adding zero turns a negative zero into the plain one.
            point[i] = Math.Clamp(Z[i], lower[i], upper[i]) + 0.0;
        }
    }
}
