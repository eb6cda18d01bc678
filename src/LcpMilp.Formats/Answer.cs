namespace LcpMilp.Formats;

/// <summary>What an answer file claims.</summary>
internal sealed class Answer
{
    /// <summary>The status as the file spells it, or null if it gives only numbers.</summary>
    public string? Status { get; set; }

    public double? Objective { get; set; }

    /// <summary>The direction in which an unbounded objective falls.</summary>
    public double[]? Ray { get; set; }

    /// <summary>Each z or x, with the y of an equilibrium.</summary>
    public List<(double[] Point, double[]? Y)> Points { get; } = [];
}
