using System.Diagnostics.CodeAnalysis;
using LcpMilp.Binary;
using LcpMilp.Certify;
using LcpMilp.Integers;
using LcpMilp.Models;
using LcpMilp.Networks;
using LcpMilp.Quadratics;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.Planning;

/// <summary>The routes that a problem, or one that it was made from, has had, and that would only repeat themselves.</summary>
[Flags]
internal enum Tried
{
    Nothing = 0,
    FarBounds = 1,
    Units = 2,
    Structure = 4,
    Core = 8,
    Presolve = 16,

    /// <summary>All the routes for square problems.</summary>
    Square = 32,
    LinkingRows = 64,

    /// <summary>Reading it as the conditions of a box QP.</summary>
    Box = 1024,
}

/// <summary>A problem on its way through the <see cref="Plan"/>, with what the routes have found out about it.</summary>
internal sealed class Subproblem
{
    private const double SameCost = 1e-10;

    private Dictionary<string, Restatement?>? restatements;
    private Restatement? presolved;
    private HashSet<string>? told;
    private PairedSystem? model;
    private BinaryProgram?[]? programs;

    public Subproblem(Problem stated, IPointCheck check, SolveContext context)
    {
        (Stated, Check, Context) = (stated, check, context);
        Square = stated is Lpcc ? null : new SquareFacts(stated, check, context);
    }

    /// <summary>A model that is judged on its own.</summary>
    public Subproblem(PairedSystem model, SolveContext context) => (this.model, Check, Context) = (model, new AnswerCheck(model, context), context);

    /// <summary>Null if it is only a model.</summary>
    public Problem? Stated { get; }

    /// <summary>Null unless it is stated as an LCP or a mixed LCP.</summary>
    public SquareFacts? Square { get; }

    /// <summary>It is made only when a route asks for it, which the quick ones for square problems do not.</summary>
    public PairedSystem Model => model ??= (Check as AnswerCheck)?.System ?? PairedSystem.From(Stated!);

    public IPointCheck Check { get; }

    public SolveContext Context { get; }

    /// <summary>What the complete searches may spend on it.</summary>
    public Budget Search { get; init; } = Budget.Unlimited;

    public Tried Tried { get; set; }

    /// <summary>A point near a solution, which need not hold.</summary>
    public double[]? Start { get; init; }

    /// <summary>A point that has passed the check, for a search with an objective to beat.</summary>
    public double[]? Known { get; set; }

    /// <summary>What the problems that are made of a model with a start are to start from.</summary>
    public double[]? Hint => Square is null && Start is not null ? Known ?? Start : null;

    public BoxConditions? Box { get; set; }

    /// <summary>A presolved block in binaries, if it is that.</summary>
    public BinaryProgram? Program { get; init; }

    /// <summary>A bound that a route has found and left to the next.</summary>
    public double? KnownBound { get; set; }

    /// <summary>Its objective with finite bounds on all variables, or why there are none.</summary>
    public (NonconvexObjective? Objective, string? Obstacle)? Nonconvex { get; set; }

    public Network? Network { get; set; }

    public LatticeForm? Lattice { get; set; }

    public SquareCore? Core { get; set; }

    /// <summary>A solution of the <see cref="Core"/>, in the model's columns.</summary>
    public double[]? CorePoint { get; set; }

    /// <summary>The face of that solution.</summary>
    public Restatement? Face { get; set; }

    /// <summary>Whether the face holds every solution.</summary>
    public bool HasWholeFace { get; set; }

    public bool SeeksAnyPoint => Square is not null || (Model.Cost is null && Model.Integers.Length == 0);

    /// <summary>For a problem that <see cref="SeeksAnyPoint"/>.</summary>
    public Restatement Presolved => presolved ??= Restatements.Of(Recipe.ForAnyPoint, Model, Context)!;

    /// <summary>Each block of <see cref="Presolved"/> in binaries, where it is that.</summary>
    public BinaryProgram?[] Programs => programs ??= Array.ConvertAll(Presolved.Blocks, block => BinaryProgram.From(block.Model, Context.Tolerance));

    /// <summary>The share of the variables in presolve's largest block. The less it is, the less the whole problem is worth.</summary>
    public double Share => Presolved.Blocks is [.., var largest] ? (double)largest.Model.Variables / Model.Variables : 0;

    /// <summary>Whether presolve for a linear cost leaves one block that still has the cost, which is then searched with its way back.</summary>
    public bool StaysOneSearch => Restated(Recipe.ForLinearCost)!.Blocks is [var only] && only.Model.Cost is null == Model.Cost is null;

    /// <summary>A square problem that is judged on its own, and taken for a plain LCP if it is one.</summary>
    public static Subproblem Of(MixedLcp mixed, Budget search, Tried tried, SolveContext context)
    {
        bool isPlain = !mixed.Lower.AsSpan().ContainsAnyExcept(0) && !mixed.Upper.AsSpan().ContainsAnyExcept(double.PositiveInfinity);
        Problem problem = isPlain ? Lcp.FromMatrix(mixed.M, mixed.Q) : mixed;
        return new Subproblem(problem, new AnswerCheck(problem, context), context) { Search = search, Tried = tried };
    }

    /// <summary>
    /// Whether a checkpoint has gone on to a search over the pairs and integers. It then holds open work that a newer route would lose.
    /// </summary>
    public bool HasStoredSearch => Restatements.WasMade(SeeksAnyPoint ? Recipe.ForAnyPoint : Recipe.ForLinearCost, Model, Context);

    public bool Has(Tried tried) => (Tried & tried) != 0;

    public Restatement? Restated(Recipe recipe) => (restatements ??= []).TryGetValue(recipe.Name, out var known)
        ? known
        : restatements[recipe.Name] = Restatements.Of(recipe, Model, Context);

    /// <summary>This point or the known one.</summary>
    [return: NotNullIfNotNull(nameof(point))]
    public double[]? Better(double[]? point) =>
        Known is { } known && (point is null || Model.ObjectiveAt(known) <= Model.ObjectiveAt(point)) ? known : point;

    /// <summary>An outcome that was undone. If its point does not hold here, it is moot, or at a limit has no point.</summary>
    public Outcome Judged(Outcome outcome)
    {
        if (outcome.Point is not { } point)
        {
            return outcome;
        }

        // The check may mend a point on its piece, and the mended one is no optimum if it costs more.
        double claimed = Square is null ? Model.ObjectiveAt(point) : 0;
        if (Check.Confirmed(point) is { } confirmed
            && (outcome.Status != SolveStatus.Optimal || Model.ObjectiveAt(confirmed) <= claimed + (SameCost * Math.Max(1, Math.Abs(claimed)))))
        {
            // A restated objective may be a difference of large terms, whose rounding then shows in the bound.
            double allowed = 2 * Math.Max(Context.RelativeGap, Context.FinestGap) * Math.Max(1, Math.Abs(claimed));
            return outcome.Status == SolveStatus.Optimal && claimed - outcome.Bound > allowed ? Outcome.Moot("its gap is open here") : outcome;
        }

        return outcome.IsSettled ? Outcome.Moot("its point does not hold on the problem as it was") : outcome with { Point = null };
    }

    /// <summary>Logs why a route does not apply, once.</summary>
    public void Tell(string route, string obstacle)
    {
        if (Context.Log is { } log && obstacle != Route.Irrelevant && (told ??= []).Add(route))
        {
            log.Write($"{route}: not tried, as {obstacle}");
        }
    }

    public override string ToString()
    {
        if (Stated is not null)
        {
            return Stated.ToString();
        }

        string integers = Model.Integers.Length > 0 ? $" ({Model.Integers.Length} whole)" : "";
        string cost = Model.Cost is null ? "no" : Model.Quadratic is null ? "a linear" : "a quadratic";
        return $"{Counted.Of(Model.Columns, "variable")}{integers}, {Counted.Of(Model.Rows, "row")}, "
            + $"{Counted.Of(Model.Pairs.Length, "pair")} and {cost} objective";
    }
}
