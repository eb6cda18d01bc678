using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>The roles in a model, with the variables and the equations that they leave for a mixed LCP.</summary>
internal sealed class SquareReading
{
    private const int MostCheckRows = 8;

    /// <summary>So many equations are tried as a check row.</summary>
    private const int Suspects = 6;

    private readonly PairedSystem model;
    private readonly HashSet<int> leftOut;

    private SquareReading(PairedSystem model, HashSet<int> leftOut)
    {
        (this.model, this.leftOut, Roles) = (model, leftOut, new SquareRoles(model, leftOut));
        Variables = Array.FindAll(Indices.Below(model.Columns), Roles.IsVariable);
        Equations = Array.FindAll(
            Indices.Below(model.Rows), row => Roles.OwnerOf[row] == SquareRoles.None && Roles.TakesPart[row] && model.IsFixed(model.Columns + row));
        Surplus = Equations.Length - Array.FindAll(Variables, j => !Roles.HasFunction(j)).Length;
    }

    public SquareRoles Roles { get; }

    public int[] Variables { get; }

    public int[] Equations { get; }

    /// <summary>The equations beyond one for each variable that has no function.</summary>
    public int Surplus { get; }

    /// <summary>An equation that repeats another, or sums several, hides their carriers. Such are left out where the reading gains by it.</summary>
    public static SquareReading Of(PairedSystem model)
    {
        var reading = new SquareReading(model, []);
        if (reading.Surplus > 0 || reading.Roles.BareFunctions.Count > 0)
        {
            var shapes = new RowShapes(model.Matrix);
            int[] repeats = Array.FindAll(Indices.Below(model.Rows), row => model.IsFixed(model.Columns + row) && shapes.Add(row) != row);
            reading = repeats.Length > 0 ? new SquareReading(model, [.. repeats]) : reading;
        }

        for (int left = MostCheckRows; left > 0 && reading.Surplus > 0 && reading.WithoutCheckRow() is { } smaller; left--)
        {
            reading = smaller;
        }

        return reading;
    }

    /// <summary>The suspects are the equations with most functions that could not be carriers, and then the longest.</summary>
    private SquareReading? WithoutCheckRow()
    {
        bool[] isBare = new bool[model.Columns];
        foreach (var function in Roles.BareFunctions.Values)
        {
            isBare[function.Variable] = true;
        }

        int[] suspects = [.. Equations];
        double Score(int row) => Array.FindAll([.. model.Matrix.ColumnsOf(row)], j => isBare[j]).Length
            + ((double)model.Matrix.ColumnsOf(row).Length / model.Columns);
        Array.Sort(Array.ConvertAll(suspects, row => -Score(row)), suspects);
        var best = this;
        foreach (int row in suspects.AsSpan(0, Math.Min(Suspects, suspects.Length)))
        {
            var other = new SquareReading(model, [.. leftOut, row]);
            best = other.Surplus >= 0 && other.Variables.Length < best.Variables.Length ? other : best;
        }

        return best == this ? null : best;
    }
}
