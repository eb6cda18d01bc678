using System.Collections.Immutable;
using LcpMilp.Explaining;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats;

/// <summary>
/// A model from an .nl, LP or MPS file: the problem to solve, and the way from its result back to the file's own variables and objective.
/// Made by <see cref="ModelFile.Read"/>.
/// </summary>
public sealed class ImportedModel
{
    /// <summary>In the order applied.</summary>
    private readonly List<Substitution> substitutions = [];
    private readonly LpccForm? general;
    private readonly Respelling? respelling;

    internal ImportedModel(AlgebraicModel source)
    {
        Source = source;
        VariableNames = [.. source.Names.Variables];
        respelling = Respelling.Of(source);
        var reduced = Substitute(PairRewrites.SetsAsConditions(Plain));
        if (PairRewrites.SidesSwapped(reduced) is var swapped && !ReferenceEquals(swapped, reduced))
        {
            reduced = Substitute(swapped);
        }

        Problem = SquareForm.TryState(reduced) ?? (general = new LpccForm(reduced)).Problem;
        Problem.Stated = Plain.Objective is { } objective ? new StatedObjective(objective.Sign, objective.Constant) : StatedObjective.Same;
    }

    /// <summary>
    /// The narrowest kind of problem that the model is: an <see cref="Lcp"/>, a <see cref="MixedLcp"/> or an <see cref="Lpcc"/>.
    /// Its variables may differ from the file's, and its objective is minimised and has no constant.
    /// </summary>
    public Problem Problem { get; }

    /// <summary>The names of the file's variables, in its order; empty if it gives none.</summary>
    public ImmutableArray<string> VariableNames { get; }

    internal AlgebraicModel Source { get; }

    /// <summary>The model with only linear rows, conditions and SOS1 sets. The file's variables and rows come first.</summary>
    internal AlgebraicModel Plain => respelling?.Plain ?? Source;

    /// <summary>How the problem's variables and objective differ from the file's, in words; null if they do not.</summary>
    internal string? Differences
    {
        get
        {
            int kept = substitutions[^1].Kept.Length;
            int own = substitutions.AsEnumerable().Reverse()
                .Aggregate(Enumerable.Range(0, kept), (places, step) => places.Select(place => step.Kept[place]))
                .Count(variable => variable < Source.VariableCount);
            int removed = Source.VariableCount - own, added = (general?.Problem.VariableCount ?? kept) - own;
            string?[] phrases =
            [
                removed > 0 ? $"it lacks {removed} of the variables, which were substituted" : null,
                added > 0 ? $"it has {added} more at the end, as slacks" : null,
                respelling?.Eliminated.Count is > 0 and int moved ? $"{moved} of the rows went into the objective" : null,
                Source.Objective is { IsMaximised: true, IsConstant: false } ? "the objective is negated, to be minimised" : null,
                Plain.Objective is { Constant: not 0 and var constant } ? $"the constant {NumberText.Format(constant)} is left out" : null,
            ];
            return string.Join("; ", phrases.OfType<string>()) is { Length: > 0 } text ? text : null;
        }
    }

    /// <summary>The values of the file's variables, in its order; empty if the result has no point.</summary>
    /// <exception cref="ArgumentException">The result is not one of <see cref="Problem"/>.</exception>
    public ImmutableArray<double> ValuesOf(SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        var (point, length) = (result, Problem) switch
        {
            (LcpResult solved, Lcp lcp) => (solved.Z, lcp.Order),
            (LcpResult solved, MixedLcp mixed) => (solved.Z, mixed.Order),
            (LpccResult solved, Lpcc lpcc) => (solved.X, lpcc.VariableCount),
            _ => throw new ArgumentException("The result is of another kind of problem.", nameof(result)),
        };
        if (result.Residual is null)
        {
            return [];
        }

        return point.Length == length ? PointOf(point) : throw new ArgumentException("The result is of another problem.", nameof(result));
    }

    /// <summary>The objective at the result's point, with the file's sense and constant; null without a point or an objective.</summary>
    public double? ObjectiveOf(SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.Residual is null ? null : InOwnTerms((result as LpccResult)?.Objective ?? 0);
    }

    /// <summary>A bound on the optimum with the file's sense and constant, so an upper one for a maximum; null if none is known.</summary>
    public double? BoundOf(SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Plain.SeeksAnyPoint ? ObjectiveOf(result) : InOwnTerms((result as LpccResult)?.Bound);
    }

    /// <summary>
    /// For each of the file's variables, the function that is complementary to it at the result's point, or NaN if it has none.
    /// Empty without a point, and if the file has no complementarity conditions.
    /// </summary>
    /// <exception cref="ArgumentException">The result is not one of <see cref="Problem"/>.</exception>
    public ImmutableArray<double> WOf(SolveResult result) => FunctionsAt(ValuesOf(result));

    /// <summary>
    /// The duals of the file's rows and the reduced costs of its variables, with the file's sense.
    /// They mean what <see cref="LpccResult.RowDuals"/> do, and are empty where those are. Each call solves a linear program.
    /// </summary>
    /// <exception cref="ArgumentException">The result is not one of <see cref="Problem"/>.</exception>
    public (ImmutableArray<double> RowDuals, ImmutableArray<double> ReducedCosts) DualsOf(
        SolveResult result, CancellationToken cancellation = default)
    {
        double[] x = ValuesOf(result).Raw();
        var duals = result is LpccResult { HasDuals: true } ? ModelDuals.Find(Source, x, new() { Threads = 1 }, cancellation) : Duals.None;
        return (duals.Rows, duals.ReducedCosts);
    }

    /// <summary>What <see cref="Explanation.Of"/> gives, in the file's own rows, variables and names.</summary>
    /// <exception cref="UnsupportedSolveException">The options ask for a proof or a checkpoint.</exception>
    public Explanation Explain(SolveOptions? options = null, CancellationToken cancellation = default)
    {
        int Origin(int index, Func<Substitution, int[]> kept) =>
            substitutions.AsEnumerable().Reverse().Aggregate(index, (at, step) => kept(step)[at]);
        var wording = new Wording(Plain.Names.Variables, [.. Source.Names.Rows.Take(Source.RowCount)]);
        var stated = new StatedModel(
            Problem, ModelChoices.Of(Plain), wording, point => PlainPoint(ProblemData.Freeze(point), isDirection: false).Raw())
        {
            OwnColumns = Source.VariableCount,
            Layout = SquareLayout.Of(ModelChoices.Of(substitutions[^1].Reduced)) is { } layout
                ? layout with { ColumnOrigin = j => Origin(j, step => step.Kept), RowOrigin = row => Origin(row, step => step.KeptRows) }
                : null,
        };
        return Explainer.Explain(stated, options is null ? null : Adapt(options), cancellation);
    }

    internal ImmutableArray<double> FunctionsAt(ImmutableArray<double> x)
    {
        double[] w = new double[Source.Conditions.Length > 0 ? x.Length : 0];
        w.AsSpan().Fill(double.NaN);
        for (int k = w.Length > 0 ? Source.Conditions.Length - 1 : -1; k >= 0; k--)
        {
            w[Source.Conditions[k].Variable] = Source.FunctionAt(Source.Conditions[k], x.AsSpan()).Value;
        }

        return ProblemData.Freeze(w);
    }

    /// <summary>The options for the problem, from ones whose start and gap are in the file's terms.</summary>
    internal SolveOptions Adapt(SolveOptions options) => options with
    {
        Start = options.Start is { } start ? ToProblem(start, "the start", options.Tolerance) : InitialPoint(options),
        RelativeGap = Problem.Stated.GapToAsk(options.RelativeGap),
    };

    /// <summary>A value of the problem's objective, with the file's sense and constant.</summary>
    internal double? InOwnTerms(double? minimised) => Plain.Objective is null ? null : Problem.Stated.Of(minimised);

    internal ImmutableArray<double> PointOf(ImmutableArray<double> point) => Restore(point, isDirection: false);

    internal ImmutableArray<double> DirectionOf(ImmutableArray<double> ray) => ray.IsEmpty ? ray : Restore(ray, isDirection: true);

    /// <summary>The problem's point, or with <paramref name="isDirection"/> its direction, for one in the file's variables.</summary>
    internal double[] ToProblem(IReadOnlyList<double> values, string name, double tolerance, bool isDirection = false)
    {
        ProblemData.RequireLength(values.Count, Source.VariableCount, name);
        double[] kept = respelling?.Extend([.. values], tolerance, isDirection) ?? [.. values];
        foreach (var substitution in substitutions)
        {
            kept = substitution.Reduce(kept);
        }

        return general?.WithSlacks(kept, tolerance, isDirection) ?? kept;
    }

    /// <summary>
    /// The file's initial values, for an LPCC and a method that takes a start. They are only a suggestion, and cause no error.
    /// </summary>
    private double[]? InitialPoint(SolveOptions options)
    {
        if (Source.Initial is not { } initial || Problem is not Lpcc || !options.Method.TakesStart)
        {
            return null;
        }

        double[] point = ToProblem(initial, "the initial values", options.Tolerance);
        return Array.TrueForAll(point, double.IsFinite) ? point : null;
    }

    private AlgebraicModel Substitute(AlgebraicModel model)
    {
        substitutions.Add(new Substitution(model));
        return substitutions[^1].Reduced;
    }

    private ImmutableArray<double> Restore(ImmutableArray<double> values, bool isDirection)
    {
        var plain = PlainPoint(values, isDirection);
        return respelling is null ? plain : ProblemData.Freeze(respelling.Restore(plain.AsSpan(), isDirection));
    }

    private ImmutableArray<double> PlainPoint(ImmutableArray<double> values, bool isDirection)
    {
        for (int k = substitutions.Count - 1; k >= 0; k--)
        {
            values = ProblemData.Freeze(substitutions[k].Recovery.Apply(values.AsSpan(), isDirection));
        }

        return values;
    }
}
