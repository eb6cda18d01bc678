using System.Collections.Immutable;
using LcpMilp.Engines;
using LcpMilp.Numerics;
using static System.FormattableString;

namespace LcpMilp;

/// <summary>
/// How a solution z of an LCP or a mixed LCP changes with q and M. The variables between their bounds keep wᵢ = 0 and the others stay
/// where they are, so every product is one solve with one factorisation of that block of M. It serves one thread at a time.
/// </summary>
public sealed class Derivative : IDisposable
{
    /// <summary>The largest residual of a point that is taken for a solution.</summary>
    private const double LargestResidual = 1e-6;

    /// <summary>A wᵢ this small against its terms is zero.</summary>
    private const double ZeroW = 1e-9;

    /// <summary>A zᵢ this near to a bound, against the largest entry of z, is on it.</summary>
    private const double ZeroDistance = 1e-12;

    private readonly MixedLcp problem;
    private readonly double[] z;
    private readonly int[] free;

    /// <summary>The variables that rest at a bound although wᵢ is zero, each with the direction in which it may leave.</summary>
    private readonly List<(int Variable, int Direction)> degenerate = [];

    private PrincipalSolver? factors;

    private Derivative(MixedLcp problem, IEnumerable<double> solution, CancellationToken cancellation)
    {
        (this.problem, z) = (problem, ProblemData.Finite(solution, "z").Raw());
        ProblemData.RequireLength(z.Length, problem.Order, "z");
        double largest = Kernels.MagnitudeRange(z).Most;
        free = Array.FindAll(Indices.Below(z.Length), i => Classify(i, largest));
        var context = new SolveContext { Cancellation = cancellation, Threads = Environment.ProcessorCount };
        factors = PrincipalSolver.For(problem.M, long.MaxValue / 4, context, solvesTransposed: true);
        if (free.Length > 0 && !factors.Factorize(new PrincipalBlock(free, [])))
        {
            factors.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new UnsupportedSolveException("the solution has no derivative: M is singular on the variables between their bounds");
        }
    }

    /// <summary>
    /// Whether some zᵢ is at a bound while wᵢ is zero. The solution then has a kink: <see cref="Forward"/> holds for a step in the
    /// direction given and not in its opposite, and <see cref="Backward"/> for the changes that keep those zᵢ at their bounds.
    /// </summary>
    public bool IsOneSided => degenerate.Count > 0;

    internal int Order => z.Length;

    /// <summary>Factorises at a solution of an <see cref="Lcp"/> or a <see cref="MixedLcp"/>.</summary>
    /// <exception cref="InvalidProblemException">z is no solution of the problem.</exception>
    /// <exception cref="UnsupportedSolveException">The problem is of another kind, or the block of M is singular.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Derivative At(Problem problem, IEnumerable<double> z, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(z);
        return problem switch
        {
            Lcp lcp => new Derivative(lcp.AsMixed(), z, cancellation),
            MixedLcp mixed => new Derivative(mixed, z, cancellation),
            _ => throw new UnsupportedSolveException($"derivatives are of plain and mixed LCPs only, and this is {problem.Kind}"),
        };
    }

    /// <summary>The rate of change of z as q moves along <paramref name="dq"/> and M along <paramref name="dM"/>.</summary>
    /// <exception cref="InvalidProblemException">A size is wrong, or an entry is not finite.</exception>
    /// <exception cref="UnsupportedSolveException">The derivative is one-sided, and no solution near z was found on this side.</exception>
    public ImmutableArray<double> Forward(IEnumerable<double> dq, ProblemMatrix? dM = null)
    {
        double[] push = Vector(dq, nameof(dq));
        if (dM is not null && (dM.RowCount, dM.ColumnCount) != (z.Length, z.Length))
        {
            throw new InvalidProblemException($"dM is {dM.RowCount} by {dM.ColumnCount}, but the problem has order {z.Length}");
        }

        for (int i = 0; i < dM?.RowCount; i++)
        {
            push[i] = Residuals.Row(dM, i, push[i], z).Value;
        }

        double[] dz = Solve(push, transposed: false);
        bool staysAtBounds = degenerate.TrueForAll(each =>
            Residuals.Row(problem.M, each.Variable, push[each.Variable], dz) is var (dw, size) && each.Direction * dw >= -ZeroW * size);
        return ProblemData.Freeze(staysAtBounds ? dz : AcrossKink(push, dz));
    }

    /// <summary>
    /// The gradients of gᵀz. That for M is Q·zᵀ, and is given at the nonzeros of M. Any other entry of it is Q[i]·z[j].
    /// </summary>
    /// <exception cref="InvalidProblemException">The length is wrong, or an entry is not finite.</exception>
    public (ImmutableArray<double> Q, ProblemMatrix M) Backward(IEnumerable<double> g)
    {
        double[] ofQ = GradientOfQ(g);
        var ofM = new MatrixBuilder(z.Length, problem.M.NonzeroCount);
        for (int i = 0; i < z.Length; i++)
        {
            foreach (int j in problem.M.ColumnsOf(i))
            {
                ofM.Add(j, ofQ[i] * z[j]);
            }

            ofM.EndRow();
        }

        return (ProblemData.Freeze(ofQ), ofM.Build(z.Length));
    }

    /// <summary>Gives back the memory of the factors.</summary>
    public void Dispose()
    {
        factors?.Dispose();
        factors = null;
    }

    internal double[] GradientOfQ(IEnumerable<double> g) => Solve(Vector(g, nameof(g)), transposed: true);

    private double[] Vector(IEnumerable<double> given, string name)
    {
        ArgumentNullException.ThrowIfNull(given, name);
        double[] vector = [.. ProblemData.Finite(given, name)];
        ProblemData.RequireLength(vector.Length, z.Length, name);
        return vector;
    }

    /// <summary>Whether a variable is between its bounds. One that is degenerate is noted.</summary>
    private bool Classify(int i, double largest)
    {
        var (w, size) = Residuals.Row(problem.M, i, problem.Q[i], z);
        double above = z[i] - problem.Lower[i], below = problem.Upper[i] - z[i], distance = Math.Min(above, below);
        if (!(Residuals.OfPair(above, -below, w / Math.Max(1, size)) <= LargestResidual))
        {
            throw new InvalidProblemException(Invariant($"z is no solution: z[{i}] is {z[i]:G6}, and w[{i}] is {w:G6}"));
        }

        // Where neither is quite zero, as at an iterate of an interior-point method, the smaller is taken to be.
        bool isHeld = Math.Abs(w) > ZeroW * size && (w > 0 ? above : below) * size <= Math.Abs(w) * Math.Max(largest, 1e-300);
        if (isHeld || problem.Lower[i] == problem.Upper[i])
        {
            return false;
        }

        if (distance <= ZeroDistance * largest)
        {
            degenerate.Add((i, above <= below ? 1 : -1));
        }

        return distance > ZeroDistance * largest;
    }

    /// <summary>−B⁻¹ or −B⁻ᵀ times the entries of the free variables, and zero elsewhere.</summary>
    private double[] Solve(double[] right, bool transposed)
    {
        ObjectDisposedException.ThrowIf(factors is null, this);
        double[] block = Array.ConvertAll(free, i => -right[i]), whole = new double[z.Length];
        if (free.Length > 0 && transposed)
        {
            factors.SolveTransposed(block);
        }
        else if (free.Length > 0)
        {
            factors.Solve(block);
        }

        for (int k = 0; k < free.Length; k++)
        {
            whole[free[k]] = block[k] + 0.0;
        }

        return whole;
    }

    /// <summary>Which degenerate variables leave their bounds is itself a mixed LCP, on the cone of the directions that are open.</summary>
    private double[] AcrossKink(double[] push, double[] start)
    {
        double[] lower = new double[z.Length], upper = new double[z.Length];
        Array.ForEach(free, i => (lower[i], upper[i]) = (double.NegativeInfinity, double.PositiveInfinity));
        degenerate.ForEach(each => (each.Direction > 0 ? upper : lower)[each.Variable] = each.Direction * double.PositiveInfinity);
        var result = LcpSolver.Solve(Lcp.FromMatrix(problem.M, push).WithBounds(lower, upper), new SolveOptions { Start = start });
        return result.Status == SolveStatus.Solved
            ? result.Z.Raw()
            : throw new UnsupportedSolveException("the derivative is one-sided, and no solution near z was found on this side");
    }
}
