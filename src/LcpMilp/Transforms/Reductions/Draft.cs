using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>A side with the value that it asks for. Once its variable's bound has moved off that value, it can no longer hold.</summary>
internal readonly record struct Literal(Side Side, double Anchor)
{
    public int Variable => Side.Variable;
}

/// <summary>A removed row's value as shift + factor × another variable.</summary>
internal readonly record struct Alias(int Variable, double Factor, double Shift);

/// <summary>A system in the middle of presolve. The matrix stays as it is; rows are marked removed and columns fixed.</summary>
internal sealed class Draft
{
    private readonly double tolerance;

    public Draft(PairedSystem system, double tolerance)
    {
        this.tolerance = Math.Max(tolerance, Rounding.Margin);
        System = system;
        Lower = (double[])system.Lower.Clone();
        Upper = (double[])system.Upper.Clone();
        IsRemoved = new bool[system.Rows];
        Aliases = new Alias[system.Rows];
        Derivations = new List<Derivation>(system.Rows);
        Uses = new int[2 * system.Variables];
        Partner = new Side[system.Variables];
        Literals = new Literal[2 * system.Pairs.Length];
        PairCount = system.Pairs.Length;
        for (int p = 0; p < PairCount; p++)
        {
            var (first, second) = system.Pairs[p];
            (Literals[2 * p], Literals[(2 * p) + 1]) = (new Literal(first, system.Anchor(first)), new Literal(second, system.Anchor(second)));
        }
    }

    public PairedSystem System { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>By row.</summary>
    public bool[] IsRemoved { get; }

    /// <summary>By row; the factor is zero where there is none.</summary>
    public Alias[] Aliases { get; }

    /// <summary>The live pairs, two literals each.</summary>
    public Literal[] Literals { get; }

    public int PairCount { get; set; }

    /// <summary>By side code: the live pairs that name it.</summary>
    public int[] Uses { get; }

    /// <summary>By variable: the other side of its pair, if it is in just one.</summary>
    public Side[] Partner { get; }

    /// <summary>Columns that were removed with a row, in the order of their removal.</summary>
    public List<AbsorbedRow> Absorbed { get; } = [];

    /// <summary>The bounds that rows have implied.</summary>
    public List<Derivation> Derivations { get; }

    /// <summary>The number of reductions so far.</summary>
    public int Changes { get; set; }

    /// <summary>The value of <see cref="Changes"/> when the pairs were last looked at.</summary>
    public int ChangesSeenByPairs { get; set; } = -1;

    public bool IsContradictory { get; private set; }

    /// <summary>Whether a contradiction in rounded data was within the tolerance, so that a point might still pass the check.</summary>
    public bool IsCloseCall { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFixed(int variable) => Lower[variable] == Upper[variable];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PairsOf(int variable) => Uses[2 * variable] + Uses[(2 * variable) + 1];

    public void Fix(int variable, double value) => Tighten(variable, value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tighten(int variable, double lower, double upper)
    {
        Changes += lower > Lower[variable] || upper < Upper[variable] ? 1 : 0;
        Lower[variable] = Fast.Max(Lower[variable], lower);
        Upper[variable] = Fast.Min(Upper[variable], upper);
        if (Lower[variable] > Upper[variable])
        {
            Contradict(Lower[variable] - Upper[variable], Math.Abs(Lower[variable]) + Math.Abs(Upper[variable]));
        }
    }

    public void Contradict(double by, double size)
    {
        IsContradictory = true;
        IsCloseCall |= IsSlight(by, size);
    }

    /// <summary>Whether two values differ by so little that rounding may be all that parts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreNear(double a, double b) => a != b && double.IsFinite(a - b) && IsSlight(Math.Abs(a - b), Math.Abs(a) + Math.Abs(b));

    public void Remove(int row)
    {
        IsRemoved[row] = true;
        Changes++;
    }

    /// <summary>Replaces a row by bounds on the variable that it is a multiple of, if those are exact.</summary>
    public void TryReplace(int row, Alias alias)
    {
        int variable = System.Columns + row;
        double fromLower = ExactSum.Invert(Lower[variable], alias.Shift, alias.Factor), fromUpper = ExactSum.Invert(Upper[variable], alias.Shift, alias.Factor);
        bool isClear = !IsNoise(alias.Factor) && !IsNearBound(alias.Variable, fromLower) && !IsNearBound(alias.Variable, fromUpper);
        if (isClear && !double.IsNaN(fromLower) && !double.IsNaN(fromUpper) && !double.IsNaN(alias.Shift))
        {
            int earlier = alias.Variable < System.Columns ? RecoveryStep.Nobody : alias.Variable - System.Columns;
            Imply(alias.Variable, Math.Min(fromLower, fromUpper), Math.Max(fromLower, fromUpper), (row, earlier, -alias.Factor));
            Aliases[row] = alias;
            Remove(row);
        }
    }

    /// <summary>A row's constant plus the terms of its fixed columns; NaN if that is not exact.</summary>
    public double ConstantOf(int row)
    {
        var columns = System.Matrix.ColumnsOf(row);
        var values = System.Matrix.ValuesOf(row);
        double constant = System.Constant[row];
        for (int k = 0; k < columns.Length; k++)
        {
            constant = IsFixed(columns[k]) ? ExactSum.Add(constant, values[k], Lower[columns[k]]) : constant;
        }

        return constant;
    }

    /// <summary>Fixes each column at the bound where its term is largest (sign +1) or smallest (−1).</summary>
    public void FixAtExtreme(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double sign, (int Row, int Other, double Factor) by)
    {
        for (int k = 0; k < columns.Length; k++)
        {
            if (!IsNoise(values[k]))
            {
                double extreme = sign * values[k] > 0 ? Upper[columns[k]] : Lower[columns[k]];
                Imply(columns[k], extreme, extreme, by);
            }
        }
    }

    /// <summary>The least and the most that constant + Σ value × column can be; each NaN if it is not exact.</summary>
    public (double Least, double Most) Activity(double constant, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        double least = constant, most = constant;
        for (int k = 0; k < columns.Length && (double.IsFinite(least) || double.IsFinite(most)); k++)
        {
            double lower = Lower[columns[k]], upper = Upper[columns[k]];
            least = ExactSum.Add(least, values[k], values[k] > 0 ? lower : upper);
            most = ExactSum.Add(most, values[k], values[k] > 0 ? upper : lower);
        }

        return (least, most);
    }

    /// <summary>An edit that takes over the bounds and the pairs, and drops the rows that were removed.</summary>
    public ModelEdit ToEdit()
    {
        var pairs = new Pair[PairCount];
        for (int p = 0; p < pairs.Length; p++)
        {
            pairs[p] = new Pair(Literals[2 * p].Side, Literals[(2 * p) + 1].Side);
        }

        var edit = new ModelEdit(System, Lower, Upper) { Pairs = pairs, Derivations = Derivations };
        IsRemoved.CopyTo(edit.IsDropped, System.Columns);
        return edit;
    }

    /// <summary>Tightens bounds for the sake of a row plus a multiple of another.</summary>
    private void Imply(int variable, double lower, double upper, (int Row, int Other, double Factor) by)
    {
        if (lower > Lower[variable])
        {
            Derivations.Add(new Derivation(Side.Lower(variable), by.Row, by.Other, by.Factor));
        }

        if (upper < Upper[variable])
        {
            Derivations.Add(new Derivation(Side.Upper(variable), by.Row, by.Other, by.Factor));
        }

        Tighten(variable, lower, upper);
    }

    private bool IsSlight(double difference, double size) => difference <= tolerance * (1 + size) && !System.Rounding.IsExact;

    private bool IsNoise(double entry) => Math.Abs(entry) <= Rounding.Margin && Math.Abs(entry) <= System.Rounding.NoiseLevel;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNearBound(int variable, double value) => AreNear(value, Lower[variable]) || AreNear(value, Upper[variable]);
}
