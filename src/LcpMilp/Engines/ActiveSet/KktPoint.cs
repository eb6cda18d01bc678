using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>How a variable stands in a basis of the KKT equations.</summary>
internal enum Hold : byte
{
    Free,
    AtLower,
    AtUpper,
    Inside,
}

/// <summary>
/// A solution of a program's stationarity equations, with a tableau of them. Each variable has two unknowns, its value and its
/// multiplier, of which exactly one is basic. A variable is held if its value is nonbasic, and free if its multiplier is.
/// The variables that are constant are held from the start, so the objective need only be convex where they hold.
/// </summary>
internal sealed class KktPoint : IBasicPoint
{
    private readonly PairedSystem equations;
    private readonly IndexedVector corrections;
    private readonly bool[] basic;
    private readonly int columns;

    public KktPoint(QuadraticProgram program, Func<PairedSystem, Tableau> newTableau)
        : this(program, newTableau(program.Stationarity())) => Restart();

    private KktPoint(QuadraticProgram program, Tableau tableau)
    {
        Program = program;
        (Count, columns) = (program.System.Variables, program.System.Columns);
        (equations, Tableau) = (tableau.System, tableau);
        (Lower, Upper) = ([.. program.System.Lower], [.. program.System.Upper]);
        Unknowns = new double[2 * Count];
        basic = new bool[2 * Count];
        Column = new IndexedVector(Kernels.Padded(Count));
        corrections = new IndexedVector(Kernels.Padded(Count));
    }

    public QuadraticProgram Program { get; }

    /// <summary>The number of variables: columns, then rows.</summary>
    public int Count { get; }

    public Tableau Tableau { get; }

    /// <summary>The bounds of the node at hand, by variable.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Every value and multiplier, indexed as the tableau's variables are.</summary>
    public double[] Unknowns { get; }

    /// <summary>The last column loaded.</summary>
    public IndexedVector Column { get; }

    /// <summary>The objective, from xᵀQx + cᵀx = Σ multiplier × value − yᵀ(constants). It is as exact as the tableau, no more.</summary>
    public double Objective
    {
        get
        {
            double sum = 0;
            for (int v = 0; v < Count; v++)
            {
                double constant = equations.Constant[v];
                sum += Unknowns[v] * (Unknowns[Count + v] + (v < columns ? constant : -constant));
            }

            return Program.Offset + (sum / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ValueIndex(int variable) => variable < columns ? variable : Count + variable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MultiplierIndex(int variable) => variable < columns ? Count + variable : variable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int VariableOf(int unknown) => unknown < Count ? unknown : unknown - Count;

    /// <summary>The other unknown of the same variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Partner(int unknown) => unknown < Count ? unknown + Count : unknown - Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsValue(int unknown) => unknown < columns || unknown >= Count + columns;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueOf(int variable) => Unknowns[ValueIndex(variable)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MultiplierOf(int variable) => Unknowns[MultiplierIndex(variable)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHeld(int variable) => Tableau.Place[ValueIndex(variable)] < 0;

    /// <summary>The variable's nonbasic unknown.</summary>
    public int DriverOf(int variable) => Tableau.Place[variable] < 0 ? variable : Count + variable;

    /// <summary>How far the side is from holding.</summary>
    public double Gap(Side side) => side.Sign * (ValueOf(side.Variable) - Program.System.Anchor(side));

    /// <summary>Whether the node's bounds force the side to hold.</summary>
    public bool IsFixed(Side side) => (side.IsUpper ? Lower : Upper)[side.Variable] == Program.System.Anchor(side);

    /// <summary>The next run of <see cref="ActiveSet"/> moves the variable inside them.</summary>
    public void SetBounds(int variable, double lower, double upper) => (Lower[variable], Upper[variable]) = (lower, upper);

    public KktPoint NewTwin()
    {
        var twin = new KktPoint(Program, Tableau.NewTwin());
        twin.CopyFrom(this);
        return twin;
    }

    IBasicPoint IBasicPoint.NewTwin() => NewTwin();

    public void CopyFrom(IBasicPoint other)
    {
        Tableau.CopyFrom(other.Tableau);
        other.Lower.CopyTo(Lower, 0);
        other.Upper.CopyTo(Upper, 0);
        ((KktPoint)other).Unknowns.CopyTo(Unknowns, 0);
    }

    public void Load(int driver) => Tableau.LoadColumn(~Tableau.Place[driver], Column);

    /// <summary>How fast an unknown moves with the driver, whose column must be loaded.</summary>
    public double Rate(int unknown, int driver) => Tableau.Place[unknown] switch
    {
        >= 0 and var row => Column.Values[row],
        _ => unknown == driver ? 1 : 0,
    };

    /// <summary>Moves the driver, whose column must be loaded.</summary>
    public void Move(int driver, double step)
    {
        double[] unknowns = Unknowns, rates = Column.Values;
        int[] basicOf = Tableau.Basic;
        unknowns[driver] += step;
        foreach (int row in Column.Places)
        {
            unknowns[basicOf[row]] += step * rates[row];
        }
    }

    /// <summary>Makes the driver, whose column must be loaded, basic in place of another unknown.</summary>
    public void Exchange(int leaving, int driver) => Tableau.Exchange(Tableau.Place[leaving], ~Tableau.Place[driver], Column);

    /// <summary>Frees one variable and holds another, by two exchanges off the diagonal. The driver's column must be loaded.</summary>
    public void ExchangeCrosswise(int leaving, int driver)
    {
        Exchange(leaving, driver);
        Load(Partner(leaving));
        Exchange(Partner(driver), Partner(leaving));
    }

    /// <summary>The values, by variable.</summary>
    public double[] Values() => [.. Enumerable.Range(0, Count).Select(ValueOf)];

    /// <summary>
    /// Adds a cost on each variable to the program's own, in place of any before. Checked bounds stay those of the program.
    /// </summary>
    public void SetExtraCost(double[] extra)
    {
        var matrix = Program.System.Matrix;
        for (int j = 0; j < columns; j++)
        {
            equations.Constant[j] = Program.Cost[j] + extra[j];
        }

        for (int i = 0; i < matrix.RowCount; i++)
        {
            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1] && extra[columns + i] != 0; k++)
            {
                equations.Constant[matrix.Columns[k]] += extra[columns + i] * matrix.Values[k];
            }
        }

        Refine();
    }

    public Hold[] Save()
    {
        var holds = new Hold[Count];
        for (int v = 0; v < Count; v++)
        {
            if (IsHeld(v))
            {
                double value = ValueOf(v);
                bool prefersUpper = value > Lower[v] || MultiplierOf(v) < 0;
                holds[v] = value >= Upper[v] && prefersUpper ? Hold.AtUpper : value <= Lower[v] ? Hold.AtLower : Hold.Inside;
            }
        }

        return holds;
    }

    /// <summary>Moves to a saved basis, with the held variables at the present bounds.</summary>
    public void Restore(Hold[] holds)
    {
        for (int v = 0; v < Count; v++)
        {
            Place(v, holds[v]);
        }

        Tableau.Rebase(basic, Column);
        if (!IsComplementary())
        {
            Restart();
        }
        else if (Tableau.IsWorn || !(Recompute() <= Tolerances.Drift))
        {
            Factorize();
        }
    }

    /// <summary>
    /// Computes the tableau and the basic unknowns afresh. False if the basis was singular, and the point had to restart.
    /// </summary>
    public bool Factorize()
    {
        Tableau.Factorize(Column);
        if (!IsComplementary())
        {
            Restart();
            return false;
        }

        Recompute();
        return true;
    }

    /// <summary>Goes back to the first basis: the equations hold, and the other columns are as near to zero as they may be.</summary>
    public void Restart()
    {
        EquationBasis.Find(this);
        Recompute();
    }

    /// <summary>
    /// Moves to the basis in which every column is held, as near to zero as it may be. The basic unknowns are not computed.
    /// </summary>
    public void HoldColumns()
    {
        Array.Clear(Unknowns);
        for (int v = 0; v < Count; v++)
        {
            Place(v, v < columns ? Hold.Inside : Hold.Free);
        }

        if (Array.Exists(Tableau.Basic, unknown => unknown < Count))
        {
            Tableau.Rebase(basic, Column);
            Tableau.Factorize(Column);
        }
    }

    /// <summary>Whether each variable has exactly one basic unknown. A factorisation that mends a singular basis may break that.</summary>
    public bool IsComplementary()
    {
        for (int v = 0; v < Count; v++)
        {
            if (Tableau.Place[v] < 0 == Tableau.Place[Count + v] < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>One step of iterative refinement against the equations. Returns the relative error that it found.</summary>
    public double Refine()
    {
        corrections.Clear();
        double worst = 0;
        for (int i = 0; i < Count; i++)
        {
            var (activity, size) = Residuals.Row(equations.Matrix, i, equations.Constant[i], Unknowns);
            double error = Unknowns[Count + i] - activity;
            worst = Math.Max(worst, Math.Abs(error) / (1 + size));
            int place = Tableau.Place[Count + i];
            if (place >= 0)
            {
                Unknowns[Count + i] = activity;
            }
            else if (error != 0)
            {
                corrections.Append(~place, error);
            }
        }

        Tableau.CombineColumns(corrections, Column);
        foreach (int row in Column.Places)
        {
            Unknowns[Tableau.Basic[row]] += Column.Values[row];
        }

        return worst;
    }

    public void Dispose() => Tableau.Dispose();

    /// <summary>Computes the basic unknowns from the nonbasic ones, and returns the relative error that the tableau left in them.</summary>
    private double Recompute()
    {
        foreach (int unknown in Tableau.Basic)
        {
            Unknowns[unknown] = 0;
        }

        Refine();
        return Refine();
    }

    private void Place(int variable, Hold hold)
    {
        basic[ValueIndex(variable)] = hold == Hold.Free;
        basic[MultiplierIndex(variable)] = hold != Hold.Free;
        double bound = hold switch
        {
            Hold.AtLower => Lower[variable],
            Hold.AtUpper => Upper[variable],
            _ => double.NaN,
        };
        Unknowns[ValueIndex(variable)] = double.IsFinite(bound) ? bound : Math.Min(Math.Max(0, Lower[variable]), Upper[variable]);
        Unknowns[MultiplierIndex(variable)] = 0;
    }
}
