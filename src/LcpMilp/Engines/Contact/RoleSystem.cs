using System.Buffers;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// The linear equations that a <see cref="Role"/> for each force leaves, with a shift on the diagonal of W. In a contact that slides,
/// the first tangent with a share follows from the limit, and its row gives the sliding speed, so neither is an unknown.
/// </summary>
internal sealed class RoleSystem(ContactForm form, SolveContext context) : IDisposable
{
    private const int MostDense = 320;
    private const int Known = -1;
    private const int ExpectedFactorisations = 50;

    /// <summary>With a smaller shift the factors are inaccurate enough to need a step of refinement.</summary>
    private const double RefinedBelow = 1e-6;

    /// <summary>A sparse factor beyond this many entries is left to other methods.</summary>
    private const long MostEntries = 100_000_000;

    private readonly Role[] roles = new Role[form.Count];

    /// <summary>For each force its place among the unknowns, or <see cref="Known"/>.</summary>
    private readonly int[] place = new int[form.Count];

    /// <summary>The changes of the unknowns that make up the change of each force, as the rows of a sparse matrix.</summary>
    private readonly (int First, int End)[] spread = new (int, int)[form.Count];
    private readonly (int Unknown, double Factor)[] terms = new (int, double)[(2 * form.Count) + form.Cones.Length];

    /// <summary>Each unknown's row of W, and the multiple of another row that takes the sliding speed out of it.</summary>
    private readonly (int Row, int Other, double Factor)[] equations = new (int, int, double)[form.Count];
    private readonly double[] values = new double[form.Count];
    private readonly int[] slot = new int[form.Count];
    private readonly int[] everything = Indices.Below(Math.Min(form.Count, MostDense));
    private int[] rowColumns = [];
    private double[] rowValues = [], dense = [];
    private int[]? sequence;
    private DenseFactor? denseFactor;
    private SparseFactor? sparseFactor;
    private double shift = double.NaN;
    private int count;

    /// <summary>Roughly the nanoseconds of the last factorisation.</summary>
    public double Effort { get; private set; }

    public bool Has(Role[] wanted) => wanted.AsSpan().SequenceEqual(roles);

    /// <summary>Factorises, unless it has those factors. False if they are singular or too large, or the solve must stop.</summary>
    public bool Prepare(Role[] wanted, double wantedShift)
    {
        if (wantedShift == shift && Has(wanted))
        {
            return true;
        }

        wanted.CopyTo(roles, 0);
        shift = wantedShift;
        NumberUnknowns();
        var matrix = Assemble();
        bool isDone = count <= MostDense ? FactorizeDense(matrix) : FactorizeSparse(matrix);
        shift = isDone ? shift : double.NaN;
        return isDone;
    }

    /// <summary>Moves the forces to where their roles hold for the velocities q + Wx + shift × (x − centre).</summary>
    public void Solve(double[] x, double[] centre)
    {
        Snap(x);
        for (int step = 0; step < (shift < RefinedBelow ? 2 : 1); step++)
        {
            Correct(x, centre);
        }
    }

    public void Dispose()
    {
        denseFactor?.Dispose();
        ArrayPool<double>.Shared.Return(dense);
        dense = [];
    }

    private void Correct(double[] x, double[] centre)
    {
        double Velocity(int i) => form.Q[i] + form.RowTimes(i, x) + (shift * (x[i] - centre[i]));
        for (int k = 0; k < count; k++)
        {
            var (row, other, factor) = equations[k];
            values[k] = Velocity(row) + (other == Known ? 0 : factor * Velocity(other));
        }

        if (count > MostDense)
        {
            sparseFactor!.Solve(values.AsSpan(0, count));
        }
        else if (count > 0)
        {
            denseFactor!.Solve(values.AsSpan(0, count));
        }

        for (int k = 0; k < count; k++)
        {
            x[equations[k].Row] -= values[k];
        }

        Snap(x);
    }

    private Direction Way(in Tangent tangent) => roles[tangent.Force] == Role.Forward ? tangent.Forward : tangent.Backward;

    private bool Slides(in Tangent tangent) => roles[tangent.Force] is Role.Forward or Role.Backward;

    /// <summary>The tangent that follows from the limit, or −1 if the contact does not slide.</summary>
    private int Follower(FrictionCone cone)
    {
        for (int k = 0; k < cone.Tangents.Length; k++)
        {
            if (Slides(cone.Tangents[k]))
            {
                return k;
            }
        }

        return -1;
    }

    /// <summary>Sets the forces that are no unknowns.</summary>
    private void Snap(double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (roles[i] == Role.Resting)
            {
                x[i] = double.IsFinite(form.Lower[i]) ? form.Lower[i] : 0;
            }
            else if (roles[i] == Role.AtUpper)
            {
                x[i] = form.Upper[i];
            }
        }

        foreach (var cone in form.Cones)
        {
            if (Follower(cone) is >= 0 and var first)
            {
                double left = cone.Limit(x);
                foreach (ref readonly var tangent in cone.Tangents.AsSpan(first + 1))
                {
                    left -= Slides(tangent) ? Way(tangent).Load * x[tangent.Force] : 0;
                }

                x[cone.Tangents[first].Force] = left / Way(cone.Tangents[first]).Load;
            }
        }
    }

    private void NumberUnknowns()
    {
        Array.Clear(place);
        foreach (var cone in form.Cones)
        {
            if (Follower(cone) is >= 0 and var first)
            {
                place[cone.Tangents[first].Force] = Known;
            }
        }

        count = 0;
        for (int i = 0; i < place.Length; i++)
        {
            (place[i], spread[i]) = (place[i] == Known || roles[i] is Role.Resting or Role.AtUpper ? Known : count, default);
            if (place[i] != Known)
            {
                (equations[count], terms[count], spread[i]) = ((i, Known, 0), (count, 1), (count, count + 1));
                count++;
            }
        }

        int next = count;
        foreach (var cone in form.Cones)
        {
            next = Follower(cone) is >= 0 and var first ? Eliminate(cone, first, next) : next;
        }
    }

    /// <summary>Writes the follower's terms from <paramref name="start"/> on, and returns where they end.</summary>
    private int Eliminate(FrictionCone cone, int first, int start)
    {
        var (follower, own, end) = (cone.Tangents[first].Force, Way(cone.Tangents[first]), start);
        if (cone.Normal >= 0 && place[cone.Normal] != Known)
        {
            terms[end++] = (place[cone.Normal], cone.Friction / own.Load);
        }

        foreach (ref readonly var tangent in cone.Tangents.AsSpan(first + 1))
        {
            if (Slides(tangent))
            {
                terms[end++] = (place[tangent.Force], -Way(tangent).Load / own.Load);
                equations[place[tangent.Force]] = (tangent.Force, follower, -Way(tangent).Push / own.Push);
            }
        }

        spread[follower] = (start, end);
        return end;
    }

    /// <summary>The columns of a row come in no order, which the factorisations do not need.</summary>
    private ProblemMatrix Assemble()
    {
        int[] start = new int[count + 1];
        Array.Fill(slot, -1);
        int end = 0;
        for (int k = 0; k < count; k++)
        {
            if (end + count > rowColumns.Length)
            {
                Array.Resize(ref rowColumns, Math.Max(form.W.NonzeroCount, 2 * end) + count);
                Array.Resize(ref rowValues, rowColumns.Length);
            }

            var (row, other, factor) = equations[k];
            end = AddRow(row, 1, start[k], end);
            start[k + 1] = end = other == Known ? end : AddRow(other, factor, start[k], end);
        }

        return new ProblemMatrix(count, start, rowColumns, rowValues);
    }

    private int AddRow(int row, double factor, int first, int end)
    {
        var columns = form.W.ColumnsOf(row);
        var entries = form.W.ValuesOf(row);
        for (int k = 0; k < columns.Length; k++)
        {
            double entry = factor * (columns[k] == row ? entries[k] + shift : entries[k]);
            for (var (term, last) = spread[columns[k]]; term < last; term++)
            {
                var (unknown, share) = terms[term];
                if (slot[unknown] < first)
                {
                    (rowColumns[end], rowValues[end], slot[unknown]) = (unknown, 0, end++);
                }

                rowValues[slot[unknown]] += entry * share;
            }
        }

        return end;
    }

    private bool FactorizeDense(ProblemMatrix matrix)
    {
        int stride = everything.Length;
        dense = dense.Length > 0 ? dense : ArrayPool<double>.Shared.Rent(stride * stride);
        for (int i = 0; i < count; i++)
        {
            var row = dense.AsSpan(i * stride, count);
            row.Clear();
            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
            {
                row[matrix.Columns[k]] = matrix.Values[k];
            }
        }

        Effort = count * (count * (2 + (count / 60.0)));
        values.AsSpan(0, count).Clear();
        denseFactor ??= new DenseFactor(stride, context);
        return denseFactor.Factorize(dense, new PrincipalBlock(everything.AsSpan(0, count), values.AsSpan(0, count)), symmetric: false);
    }

    /// <summary>Every system inherits one order of elimination, that of W.</summary>
    private bool FactorizeSparse(ProblemMatrix matrix)
    {
        sequence ??= SparseAnalysis.Of(form.W, context, ExpectedFactorisations)?.Sequence.ToArray();
        if (sequence is null)
        {
            return false;
        }

        var analysis = SparseAnalysis.InOrder(matrix, [.. sequence.Select(i => place[i]).Where(unknown => unknown != Known)]);
        Effort = analysis.Nanoseconds(symmetric: false) + (20.0 * matrix.NonzeroCount);
        sparseFactor ??= new SparseFactor(analysis, symmetric: false, context);
        sparseFactor.Reuse(analysis, isSymmetric: false);
        var eitherSign = new PivotRule(new sbyte[count], Least: shift / 100, Replacement: shift);
        return analysis.Entries <= MostEntries && sparseFactor.Factorize(matrix.Values, [], eitherSign);
    }
}
