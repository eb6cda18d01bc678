using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// The mixed LCP that a model's rows and pairs make. Whatever spoils it is set aside: the objective, integers, inequalities, bounds that
/// belong to no pair, and equations beyond one for each free variable. So it is a relaxation, and its points must be checked afterwards.
/// </summary>
internal sealed class SquareCore
{
    private const int None = SquareRoles.None;

    private readonly PairedSystem model;
    private readonly SquareRoles roles;
    private readonly int[] variables;

    /// <summary>By variable of the model: its value while it is no variable of the core, and its function is zero.</summary>
    private readonly double[] rest;

    private SquareCore(PairedSystem model, SquareRoles roles, int[] variables, int[] equations)
    {
        (this.model, this.roles, this.variables) = (model, roles, variables);
        rest = new double[model.Variables];
        for (int v = 0; v < rest.Length; v++)
        {
            rest[v] = Math.Clamp(0, model.Lower[v], model.Upper[v]);
        }

        roles.Carriers.ForEach(each => rest[each.Carrier.Variable] = model.Anchor(each.Carrier));
        Array.ForEach(variables, j => rest[j] = 0);
        Transform = Build(equations);
    }

    public SquareTransform Transform { get; }

    /// <summary>Whether no number was rounded, so that a core without a solution shows the model to have none.</summary>
    public bool IsExact { get; private set; } = true;

    /// <summary>Whether every pair is a condition of the core.</summary>
    public bool HasAllPairs => roles.PairsLeft == 0;

    public int RowsSetAside { get; private set; }

    /// <summary>The bounds of the model that are tighter than the core's.</summary>
    public int BoundsSetAside
    {
        get
        {
            HashSet<Side> functions = [.. roles.BareFunctions.Values];
            return Enumerable.Range(0, 2 * model.Variables).Count(code => IsSetAside(new Side(code), functions));
        }
    }

    /// <summary>Null, with the reason, if the model has no such core.</summary>
    public static SquareCore? Of(PairedSystem model, out string? obstacle)
    {
        var reading = SquareReading.Of(model);
        var (roles, variables, lacking) = (reading.Roles, reading.Variables, -reading.Surplus);
        obstacle = null;
        if (roles.PairsLeft > model.Pairs.Length / 10)
        {
            obstacle = $"{Counted.Of(roles.PairsLeft, "pair")} cannot be read as a variable and its function";
        }
        else if (lacking > 0)
        {
            obstacle = $"there {Counted.AfterThere(lacking, "variable")} more than conditions and equations";
        }
        else if (variables.Length == 0)
        {
            obstacle = "no variable is left";
        }

        return obstacle is null ? new SquareCore(model, roles, variables, reading.Equations) : null;
    }

    private bool IsSetAside(Side side, HashSet<Side> functions)
    {
        int v = side.Variable;
        bool isKept = roles.IsCarrier[v] ? model.Anchor(side) == rest[v] : v >= model.Columns || !roles.IsVariable(v);
        return double.IsFinite(model.Anchor(side)) && !isKept
            && !(v < model.Columns && side.Sign * (roles.Bounds[side.Code] - model.Anchor(side)) >= 0)
            && !functions.Contains(side);
    }

    private SquareTransform Build(int[] equations)
    {
        int order = variables.Length;
        int[] image = new int[model.Columns];
        image.AsSpan().Fill(None);
        for (int k = 0; k < order; k++)
        {
            image[variables[k]] = k;
        }

        // The candidates for the rows of M: each variable's function, which is empty for a free one, and then the equations.
        int[] sources = [.. Array.ConvertAll(variables, j => roles.RowOf[j]), .. equations];
        var (candidates, constants) = Candidates(sources, image);
        int[] chosen = Indices.Below(order), free = Array.FindAll(chosen, k => !roles.HasFunction(variables[k]));
        Array.ForEach(free, k => chosen[k] = None);
        double[] signs = EquationMatching.Complete(candidates, chosen, Indices.Below(sources.Length)[order..], free, looksAtEntries: true);

        var matrix = new MatrixBuilder(order, candidates.NonzeroCount);
        double[] q = new double[order], lower = new double[order], upper = new double[order], factors = new double[order];
        int[] rows = new int[order];
        for (int k = 0; k < order; k++)
        {
            int row = sources[chosen[k]];
            matrix.AddRowOf(candidates, chosen[k], signs[k]);
            matrix.EndRow();
            q[k] = (signs[k] * constants[chosen[k]]) + 0.0;
            lower[k] = double.MaxNumber(roles.Bounds[Side.Lower(variables[k]).Code], double.NegativeInfinity);
            upper[k] = double.MinNumber(roles.Bounds[Side.Upper(variables[k]).Code], double.PositiveInfinity);
            (rows[k], factors[k]) = row == None ? (model.Rows, 0) : (row, signs[k] * SignOf(row));
        }

        RowsSetAside = roles.OwnerOf.AsSpan().Count(None) - free.Length;
        var problem = new MixedLcp(matrix.Build(order), ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper));
        List<Derivation> Distances() => [.. roles.Carriers.Where(each => each.IsDistance).Select(each => new Derivation(each.Owner, each.Row))];
        return new SquareTransform(problem, new Undo(Recover(), () => Derivation.Recover(model, Distances(), rows, factors)));
    }

    private double SignOf(int row) => roles.OwnerOf[row] == None ? 1 : roles.Signs[row];

    private (ProblemMatrix Matrix, double[] Constants) Candidates(int[] sources, int[] image)
    {
        var matrix = new MatrixBuilder(sources.Length, model.Matrix.NonzeroCount);
        double[] constants = new double[sources.Length];
        for (int k = 0; k < sources.Length; k++)
        {
            int row = sources[k];
            if (row != None)
            {
                double sign = SignOf(row), constant = Sum(model.Constant[row], -1, rest[model.Columns + row]);
                for (int at = model.Matrix.RowStart[row]; at < model.Matrix.RowStart[row + 1]; at++)
                {
                    int j = model.Matrix.Columns[at];
                    matrix.Add(image[j], image[j] == None ? 0 : sign * model.Matrix.Values[at]);
                    constant = rest[j] == 0 ? constant : Sum(constant, model.Matrix.Values[at], rest[j]);
                }

                constants[k] = sign * constant;
            }
            else if (roles.BareFunctions.TryGetValue(variables[k], out var gap))
            {
                double sign = double.IsNaN(roles.Bounds[Side.Lower(variables[k]).Code]) ? -gap.Sign : gap.Sign;
                matrix.Add(image[gap.Variable], sign);
                constants[k] = -sign * model.Anchor(gap);
            }

            matrix.EndRow();
        }

        return (matrix.Build(variables.Length), constants);
    }

    private double Sum(double sum, double factor, double value)
    {
        IsExact &= !double.IsNaN(ExactSum.Add(sum, factor, value));
        return sum + (factor * value);
    }

    private bool MeetsExactly(int row, double constant, int column, double bound)
    {
        foreach (int j in model.Matrix.ColumnsOf(row))
        {
            constant = ExactSum.Add(constant, model.Matrix[row, j], j == column ? bound : rest[j]);
        }

        return constant == 0;
    }

    /// <summary>A carrier leaves its side by as much as its row needs. A function's may do so only where its owner is at the bound.</summary>
    private Recovery Recover()
    {
        var steps = new RecoveryBuilder();
        foreach (var (carrier, row, owner, isDistance) in roles.Carriers)
        {
            int v = carrier.Variable;
            double bound = roles.Bounds[owner.Code], constant = Sum(model.Constant[row], -1, rest[model.Columns + row]);
            if (isDistance)
            {
                IsExact &= MeetsExactly(row, constant, owner.Variable, bound);
            }

            if (v < model.Columns)
            {
                var step = new RecoveryStep(v, model.Matrix[row, v], constant) { Direction = (int)carrier.Sign };
                step = carrier.IsUpper ? step with { Upper = rest[v] } : step with { Lower = rest[v] };
                steps.Add(isDistance ? step : step with { Guard = (owner.Variable, bound) }, model.Matrix, row);
            }
        }

        return steps.Build(model.Columns, rest[..model.Columns], variables);
    }
}
