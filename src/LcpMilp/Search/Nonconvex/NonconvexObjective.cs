using System.Text;
using LcpMilp.BranchAndCut;
using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.Quadratics;

/// <summary>A nonconvex objective on a bounded polytope, in branch and cut.</summary>
internal sealed class NonconvexObjective : IObjective
{
    public const string Name = "semidefinite-branch-and-bound";

    /// <summary>With more columns and rows that are not fixed, a step of the relaxation takes too long.</summary>
    private const int MostCoordinates = 400;

    private const int PropagationRounds = 20;

    /// <summary>Both parts of the objective get this share of its largest curvature more, so that rounding leaves them convex.</summary>
    private const double Ridge = 1e-7;

    private NonconvexObjective(ScaledProgram scaled, Relaxation box)
    {
        (Scaled, Box) = (scaled, box);
        Loose = new LooseColumns(scaled.Program, new Integrality(scaled.Integers, scaled.Unit));
    }

    public ScaledProgram Scaled { get; }

    /// <summary>Finite bounds on every variable.</summary>
    public Relaxation Box { get; }

    public LooseColumns Loose { get; }

    /// <summary>A semidefinite Q₋ that leaves Q + Q₋ semidefinite.</summary>
    public ProblemMatrix ConcavePart => field ??= FindConcavePart();

    /// <summary>The program with Q + Q₋.</summary>
    public QuadraticProgram ConvexPart => field ??= Scaled.Program with { Hessian = Sum(Scaled.Program.Hessian, ConcavePart) };

    /// <summary>Roughly a factor of rank ten, and ten triangles, for each variable.</summary>
    public long StartBytes => 400L * Scaled.Program.System.Variables;

    /// <summary>The objective, or else why these bounds do not apply, as a clause for the log.</summary>
    public static (NonconvexObjective? Objective, string? Obstacle) Of(Lpcc problem, SolveContext context)
    {
        if (ScaledProgram.By(Recipe.ForNonconvexCost, problem, context) is not { Program.System: var system } scaled)
        {
            return (null, "the checkpoint holds another search");
        }

        if (Indices.Below(system.Variables).Count(v => !system.IsFixed(v)) > MostCoordinates)
        {
            return (null, $"more than {MostCoordinates} variables and rows are not fixed");
        }

        return BoxOf(scaled, context) is { } box
            ? (new NonconvexObjective(scaled, box), null)
            : (null, "the rows and bounds give some variable no finite range");
    }

    /// <param name="known">A point to beat, or null.</param>
    /// <param name="check">The judge.</param>
    /// <param name="context">The limits.</param>
    public Outcome Minimise(double[]? known, IPointCheck check, SolveContext context)
    {
        var search = Scaled.ToSearch(this, known, check, context, new SearchSettings());
        var root = new Root(search, search, new WarmStart(Box, null), double.NegativeInfinity);
        ulong Fingerprint() => new Digest(Scaled.Fingerprint(context)).With(Encoding.ASCII.GetBytes(Name)).Value;
        return TreePhase.Run(search, Fingerprint, _ => new TreePhase(root, new SearchTree(search, root.Bound))) with { Method = Name };
    }

    public NodeProgram NewProgram(SearchSystem search, Relaxation relaxation, int stream) =>
        new NonconvexProgram(this, search, relaxation, stream);

    /// <summary>Each node's relaxation is rounded to points while it is solved.</summary>
    public Heuristics? NewHeuristics(Root root, int stream) => null;

    private static ProblemMatrix Sum(ProblemMatrix first, ProblemMatrix second)
    {
        var places = first.Entries.Concat(second.Entries).GroupBy(entry => (entry.Row, entry.Column), entry => entry.Value);
        var sums = places.Select(place => new MatrixEntry(place.Key.Row, place.Key.Column, place.Sum()));
        return ProblemMatrix.FromEntries(first.RowCount, first.ColumnCount, sums);
    }

    /// <summary>The products of bounds are as strong as the bounds, so each is the optimum of a linear program.</summary>
    private static Relaxation? BoxOf(ScaledProgram scaled, SolveContext context)
    {
        var system = scaled.Program.System;
        var bounds = new BoundPropagation(system, new Integrality(scaled.Integers, scaled.Unit));
        bounds.RoundIntegers();
        bounds.Run(PropagationRounds);
        var engine = new Engine(Scaling.With(system, Array.ConvertAll(system.Lower, _ => 1.0)), context);
        using var vertex = new Vertex(engine.System);
        if (system.Rows > 0 && engine.Restore(vertex) == LpStatus.Optimal)
        {
            using var programs = new LpBounds(engine, vertex);
            for (int code = 0; code < 2 * system.Variables && !context.ShouldStop(); code++)
            {
                if (bounds.Lower[code / 2] < bounds.Upper[code / 2])
                {
                    programs.Limit(new Side(code), bounds);
                }
            }
        }

        bool isFinite =
            bounds.Run(PropagationRounds) && Indices.Below(system.Variables).All(v => double.IsFinite(bounds.Upper[v] - bounds.Lower[v]));
        return isFinite ? new Relaxation([.. bounds.Lower], [.. bounds.Upper], []) : null;
    }

    /// <summary>The negative eigenvalues and their vectors, with each column measured by its range.</summary>
    private ProblemMatrix FindConcavePart()
    {
        var hessian = Scaled.Program.Hessian;
        int[] curved = Array.FindAll(Indices.Below(hessian.RowCount), j => !hessian.ColumnsOf(j).IsEmpty && !Scaled.Program.IsConstant(j));
        double widest = curved.Select(j => Box.Upper[j] - Box.Lower[j]).Append(Tolerances.Feasibility).Max();
        double[] range = Array.ConvertAll(curved, j => Math.Max(Box.Upper[j] - Box.Lower[j], 1e-3 * widest));
        var eigen = new SymmetricEigen(curved.Length);
        var places = curved.SelectMany((_, a) => curved.Select((_, b) => (A: a, B: b))).ToArray();
        Array.ForEach(places, at => eigen.Matrix[at.A, at.B] = hessian[curved[at.A], curved[at.B]] * range[at.A] * range[at.B]);
        eigen.Run(curved.Length);
        double ridge = Ridge * Kernels.MagnitudeRange(eigen.Values).Most;
        double Entry(int a, int b)
        {
            double sum = a == b ? ridge : 0;
            for (int k = curved.Length - 1; k >= 0 && eigen.Values[k] < 0; k--)
            {
                sum -= eigen.Values[k] * (eigen.Vectors[k, a] * eigen.Vectors[k, b]);
            }

            return sum / (range[a] * range[b]);
        }

        var entries = places.Select(at => new MatrixEntry(curved[at.A], curved[at.B], Entry(at.A, at.B)));
        return ProblemMatrix.FromEntries(hessian.RowCount, hessian.RowCount, entries.Where(entry => entry.Value != 0));
    }
}
