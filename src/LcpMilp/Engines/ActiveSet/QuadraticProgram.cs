using LcpMilp.Models;

namespace LcpMilp.Quadratics;

/// <summary>Minimise offset + cᵀx + ½xᵀQx over the columns x of a system. Q is symmetric.</summary>
internal sealed record QuadraticProgram(PairedSystem System, double[] Cost, ProblemMatrix Hessian, double Offset)
{
    /// <summary>Whether Q is known to be semidefinite, and not only along the equations.</summary>
    public bool IsConvexEverywhere { get; init; }

    /// <summary>Whether the variable has one value at every node of a search.</summary>
    public bool IsConstant(int variable) => System.Lower[variable] == System.Upper[variable];

    /// <summary>
    /// The equations of a stationary point, as a system without bounds. Its columns are x and the rows' multipliers y. Its rows are the
    /// columns' multipliers Qx + c − Aᵀy, and then the rows of the program.
    /// </summary>
    public PairedSystem Stationarity()
    {
        var byColumn = System.Matrix.Transpose();
        var matrix = new MatrixBuilder(System.Variables, Hessian.NonzeroCount + (2 * byColumn.NonzeroCount));
        for (int j = 0; j < System.Columns; j++)
        {
            matrix.AddRowOf(Hessian, j);
            matrix.AddRowOf(byColumn, j, factor: -1, shift: System.Columns);
            matrix.EndRow();
        }

        for (int i = 0; i < System.Rows; i++)
        {
            matrix.AddRowOf(System.Matrix, i);
            matrix.EndRow();
        }

        double[] lower = new double[2 * System.Variables], upper = new double[lower.Length];
        Array.Fill(lower, double.NegativeInfinity);
        Array.Fill(upper, double.PositiveInfinity);
        return new PairedSystem(matrix.Build(System.Variables), [.. Cost, .. System.Constant], lower, upper, []);
    }
}
