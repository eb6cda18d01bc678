using LcpMilp.BranchAndCut;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Runtime;
using LcpMilp.Search;
using LcpMilp.Transforms;

namespace LcpMilp.Quadratics;

/// <summary>
/// An LPCC with a quadratic objective as a program of about unit size without slack columns, and the way back. No number is rounded.
/// </summary>
internal sealed class ScaledProgram
{
    private readonly PairedSystem model;
    private readonly Restatement presolved;
    private readonly Scaling scaling;

    private ScaledProgram(Lpcc problem, PairedSystem model, Restatement presolved)
    {
        (Problem, this.model, this.presolved) = (problem, model, presolved);
        var block = presolved.Blocks[0];
        scaling = Scaling.With(block.Model, [.. block.Units]);
        Integers = block.Model.Integers;
        (Program, CostUnit) = Scale(block.Model.Cost!, block.Model.Quadratic!);
    }

    public Lpcc Problem { get; }

    public QuadraticProgram Program { get; }

    /// <summary>Original objective = scaled objective × this.</summary>
    public double CostUnit { get; }

    /// <summary>For each variable: original value = scaled value × unit.</summary>
    public double[] Unit => scaling.Unit;

    /// <summary>The columns whose original values must be whole.</summary>
    public int[] Integers { get; }

    /// <summary>The program in original units, with the numbers as they were written.</summary>
    public PairedSystem Unscaled => presolved.Blocks[0].Model;

    public bool HasNoisyObjective => new Rounding(Unscaled.Quadratic!, Unscaled.Cost!, [], []).IsNoisy;

    public static ScaledProgram Of(Lpcc problem, SolveContext context) => By(Recipe.ForQuadraticCost, problem, context)!;

    /// <summary>Null if the recipe gives nothing.</summary>
    public static ScaledProgram? By(Recipe recipe, Lpcc problem, SolveContext context) =>
        PairedSystem.From(problem) is var model && Restatements.Of(recipe, model, context) is { } presolved
            ? new ScaledProgram(problem, model, presolved)
            : null;

    /// <summary>Of all that gives meaning to the open nodes of a search.</summary>
    public ulong Fingerprint(SolveContext context) =>
        new Digest(Program.System.Fingerprint()).With(Program.Hessian).With(Unit).With([context.RelativeGap]).Value;

    /// <summary>The system for a search, with a point to beat or null.</summary>
    public SearchSystem ToSearch(IObjective objective, double[]? known, IPointCheck check, SolveContext context, SearchSettings settings)
    {
        var incumbent = new Incumbent(model, presolved, context.FinestGap, check, context);
        incumbent.Adopt(known ?? []);
        return new SearchSystem(scaling, CostUnit, objective, incumbent, context, settings);
    }

    public double[] Unscale(ReadOnlySpan<double> values) => scaling.Unscale(values);

    /// <summary>The problem's variables at a point of <see cref="Unscaled"/>, or along a ray of it.</summary>
    public double[] Undone(double[] columns, bool isRay) => presolved.Undone(columns, isRay);

    /// <summary>The problem's x at these values of the program's columns.</summary>
    public double[] Expand(ReadOnlySpan<double> columns) => Undone(Unscale(columns), isRay: false);

    /// <summary>The unit of the objective is the geometric mean of the columns' largest coefficients.</summary>
    private (QuadraticProgram Program, double Unit) Scale(double[] cost, ProblemMatrix hessian)
    {
        double[] scaledCost = [.. cost.Select((value, j) => value * Unit[j])];
        double[] values = new double[hessian.NonzeroCount];
        for (int i = 0; i < hessian.RowCount; i++)
        {
            for (int k = hessian.RowStart[i]; k < hessian.RowStart[i + 1]; k++)
            {
                values[k] = hessian.Values[k] * Unit[i] * Unit[hessian.Columns[k]];
            }
        }

        var scaled = new ProblemMatrix(hessian.ColumnCount, hessian.RowStart, hessian.Columns, values);
        double exponent = scaledCost
            .Select((value, j) => Math.Max(Math.Abs(value), Kernels.MagnitudeRange(scaled.ValuesOf(j)).Most))
            .Where(double.IsNormal)
            .DefaultIfEmpty(1)
            .Average(size => Math.ILogB(size));
        double unit = Math.ScaleB(1, (int)exponent);
        foreach (double[] coefficients in new[] { scaledCost, values })
        {
            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] /= unit;
            }
        }

        return (new QuadraticProgram(scaling.Scaled, scaledCost, scaled, 0), unit);
    }
}
