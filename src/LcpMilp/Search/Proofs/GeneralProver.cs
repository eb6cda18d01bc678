using LcpMilp.Certify;
using LcpMilp.Conflicts;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Proofs;

/// <summary>
/// Settles a mixed LCP or a linear LPCC in exact arithmetic, starting from what a method claimed, and writes <c>lcp-proof/2</c>.
/// </summary>
internal sealed class GeneralProver(Problem problem, Outcome claimed, string path, IPointCheck check, SolveContext context)
{
    /// <summary>A gap up to this is what a search leaves when it is asked for the optimum.</summary>
    private const double ClosedGap = 2e-9;

    /// <summary>An exact optimum further than this from the claimed one, relatively, is another answer.</summary>
    private const double SameObjective = 1e-6;

    /// <summary>The effort for confirming that rows which have a point in floating point have one exactly.</summary>
    private static readonly Budget ConfirmingBudget = Budget.Milliseconds(500);

    private readonly ChoiceSystem system = ChoiceSystem.From(problem);
    private readonly Attempt attempt = new(context.Elapsed);

    /// <summary>The claimed point, if it is a solution within the tolerance.</summary>
    private readonly double[]? approximate = claimed.Point is { } point && check.Accepts(point) ? point : null;

    private double[]? Cost => system.Linear.Cost;

    private double? ClaimedObjective =>
        approximate is null ? null : system.Linear.ObjectiveAt(approximate.AsSpan(0, system.Linear.Columns));

    /// <summary>Whether the solve ended at the gap that it was allowed, so that only a bound is to be proven.</summary>
    private bool LeavesGap => context.RelativeGap > 0 && ClaimedObjective is { } value
        && !(value - claimed.Bound <= ClosedGap * Math.Max(1, Math.Abs(value)));

    /// <summary>The final outcome. The file is written if and only if that is proven.</summary>
    public Outcome Run()
    {
        try
        {
            if (system.CrossedVariable() >= 0)
            {
                return WriteInfeasible(Leaf.Crossed);
            }

            return approximate is null ? Refute() : Confirm(approximate);
        }
        catch (OperationCanceledException)
        {
            return claimed with
            {
                Reason = context.Stop ?? StopReason.NumericalTrouble,
                Detail = "no proof was written: "
                    + (context.Stop is null ? "the exact numbers grew too large" : "the solve was stopped before it was complete"),
            };
        }
    }

    private static double[] Rounded(Rational[] exact) => Array.ConvertAll(exact, value => value.ToDouble());

    private ProofTree NewTree(ChoiceSystem of, SolveContext limits) => new(of, limits) { BoundFor = BoundFor };

    /// <summary>The weakest bound that meets the gap has the smallest tree.</summary>
    private Rational BoundFor(Rational objective) => LeavesGap
        ? objective - Rational.FromDouble(context.RelativeGap * (1 - SameObjective) * Math.Max(1, Math.Abs(objective.ToDouble())))
        : objective;

    private Outcome Refute()
    {
        var any = system with { Linear = system.Linear with { Cost = null } };
        if (claimed.Status == SolveStatus.Infeasible && RayOfPart(any) is { } ofPart)
        {
            return WriteInfeasible(ofPart);
        }

        var tree = NewTree(any, context);
        if ((tree.FindRay(isExact: claimed.Status != SolveStatus.NoSolution) ?? CloseRay(any)) is { } ray)
        {
            return WriteInfeasible(ray);
        }

        var search = new ConflictSearch(any, context);
        search.Continue(long.MaxValue);
        Write(tree, "no-solution", null, writer =>
        {
            if (search.Refutation is { } refutation)
            {
                Lemmas.Write(search, refutation, tree, writer);
            }
            else
            {
                tree.Close();
            }

            return tree.Best is null;
        });
        if (tree.Best is not { } found)
        {
            return Proven(SolveStatus.NoSolution);
        }

        return Cost is null ? WriteSolution(found) : Optimise(OnPiece(Rounded(found.Point), null));
    }

    /// <summary>A ray among the few rows that floating point blames.</summary>
    private Leaf? RayOfPart(ChoiceSystem any) =>
        Suspects.Rows(any.Linear, context) is { } rows && NewTree(any.Part(rows, [], out _), context).FindRay(isExact: true) is { } leaf
            ? leaf with { Rows = Array.ConvertAll(leaf.Rows, i => rows[i]) }
            : null;

    /// <summary>A tree does not show that the rows have a point, and floating point may have been wrong about that.</summary>
    private Leaf? CloseRay(ChoiceSystem any) =>
        claimed.Status == SolveStatus.NoSolution
            ? Trying(context.Within(ConfirmingBudget), part => NewTree(any, part).FindRay(isExact: true)) : null;

    /// <summary>Null if the work was stopped by its own limits.</summary>
    private T? Trying<T>(SolveContext part, Func<SolveContext, T?> work)
        where T : class
    {
        try
        {
            return work(part);
        }
        catch (OperationCanceledException) when (!context.ShouldStop())
        {
            return null;
        }
        finally
        {
            part.Join();
        }
    }

    private Outcome Confirm(double[] point)
    {
        point = point[..system.Linear.Columns];
        if (Cost is null && SolutionNear(point) is { } near)
        {
            return WriteSolution(ExactBest.Of(near, null));
        }

        var tree = OnPiece(point, claimed.Ray);

        // The point holds within the tolerance alone. That answer stands, so the search for an exact one need not be endless.
        if (tree.Best is null && attempt.Run(context, part => Trying(part, AnySolution)) is { } other)
        {
            tree = OnPiece(Rounded(other.Point), null);
        }

        const string detail = "no proof was written: the point is a solution only within the tolerance, and no exact one was found";
        return tree.Best is null ? claimed with { Reason = context.Stop, Detail = detail } : Optimise(tree);
    }

    private ExactBest? AnySolution(SolveContext limits)
    {
        var tree = NewTree(system with { Linear = system.Linear with { Cost = null } }, limits);
        tree.Close();
        return tree.Best;
    }

    private Rational[]? SolutionNear(double[] point)
    {
        if (system.Linear.Integers.Length > 0)
        {
            return null;
        }

        // The columns that a mixed LCP's model adds take up the negative wᵢ.
        var model = PairedSystem.From(problem);
        double[] columns = [.. point, .. new double[model.Columns - point.Length]];
        for (int row = 0; row < model.Rows; row++)
        {
            if (model.Matrix.ColumnsOf(row) is [.., int last] && last >= point.Length)
            {
                columns[last] = Math.Max(0, -Residuals.Row(model.Matrix, row, model.Constant[row], columns).Value);
            }
        }

        var exact = new ExactPointCheck(model, attempt, context);
        ExactWork.Continue(context, exact.Accepts(columns) || !exact.GaveUp);
        return exact.Solution?[..point.Length];
    }

    private ProofTree OnPiece(double[] point, double[]? ray)
    {
        var (tree, linear) = (NewTree(system, context), system.Linear);
        double[] x = ray is null ? point : [.. point.Select((value, j) => linear.Integers.Contains(j) ? value : value + ray[j])];
        tree.TryPiece(
            [.. x, .. Enumerable.Range(0, linear.Rows).Select(i => Residuals.Row(linear.Matrix, i, linear.Constant[i], x).Value)]);
        return tree;
    }

    /// <summary>The header has the optimum, so a tree that meets a better solution than it began with is written again.</summary>
    private Outcome Optimise(ProofTree tree)
    {
        if (tree.Best is null)
        {
            tree.Close();
        }

        ExactBest? written = null;
        while (tree.Best is { } best && !ReferenceEquals(best, written) && !tree.IsSettled)
        {
            written = best;
            if (Presented(best) is null)
            {
                break;
            }

            Write(tree, LeavesGap ? "bound" : "optimal", BoundFor(best.Objective), writer =>
            {
                writer.Vector("x", best.Point);
                tree.Close();
                return ReferenceEquals(tree.Best, best);
            });
        }

        var last = tree.Best ?? throw new OperationCanceledException();
        return tree.IsSettled || Presented(last) is null
            ? WriteSolution(last)
            : Proven(SolveStatus.Optimal, last) with { Point = Presented(last), Bound = BoundFor(last.Objective).ToDouble() };
    }

    /// <summary>The solution in doubles that pass the check, or null.</summary>
    private double[]? Presented(ExactBest best)
    {
        double[] rounded = Rounded(best.Point);
        if (check.Accepts(rounded))
        {
            return rounded;
        }

        return IsAsClaimed(best) ? approximate : null;
    }

    private bool IsAsClaimed(ExactBest best) => best.Ray is not null || ClaimedObjective is not { } value
        || Math.Abs(best.Objective.ToDouble() - value) <= SameObjective * Math.Max(1, Math.Abs(value));

    private Outcome WriteSolution(ExactBest best)
    {
        if (Presented(best) is not { } point)
        {
            return Outcome.Unknown(StopReason.NumericalTrouble, "there is an exact solution, but floating point cannot hold it");
        }

        if (best.Ray is not null && RayChecker.Fault((Lpcc)problem, point, Rounded(best.Ray), context.Tolerance) is not null)
        {
            return claimed with { Detail = "no proof was written: exactly, the objective is unbounded at a rate below the tolerance" };
        }

        Write(null, best.Ray is null ? "solved" : "unbounded", null, writer =>
        {
            writer.Vector(problem is Lpcc ? "x" : "z", best.Point);
            if (best.Ray is not null)
            {
                writer.Vector("ray", best.Ray);
            }

            return true;
        });
        var proven = Proven(best.Ray is null ? SolveStatus.Solved : SolveStatus.Unbounded);
        return proven with { Point = point, Ray = best.Ray is null ? null : Rounded(best.Ray) };
    }

    private Outcome WriteInfeasible(Leaf ray)
    {
        Write(null, "infeasible", null, writer =>
        {
            writer.Leaf(ray);
            return true;
        });
        return Proven(SolveStatus.Infeasible);
    }

    /// <summary>Writes the header and the body, and puts the file in place if the body says that it holds.</summary>
    private void Write(ProofTree? tree, string claim, Rational? bound, Func<GeneralProofWriter, bool> body)
    {
        using var file = AtomicFile.Create(path);
        bool holds;
        using (var text = new StreamWriter(file.Stream, bufferSize: 1 << 16, leaveOpen: true))
        {
            var writer = new GeneralProofWriter(text, context);
            tree?.Writer = writer;
            writer.Header(claim, bound);
            holds = body(writer);
            tree?.Writer = null;
        }

        ExactWork.Continue(context);
        if (holds)
        {
            file.Commit();
        }
    }

    private Outcome Proven(SolveStatus status, ExactBest? optimum = null)
    {
        bool agrees = !claimed.IsSettled || (status == claimed.Status && (optimum is null || LeavesGap || IsAsClaimed(optimum)));
        string difference = system.Linear.Rounding.IsExact
            ? "exact arithmetic overturned the floating-point answer"
            : ResultWords.AboutTheDoubles(claimed.Status);
        return claimed with
        {
            Status = status,
            Point = null,
            Ray = null,
            Bound = null,
            Proven = true,
            Reason = null,
            Detail = agrees ? null : difference,
        };
    }
}
