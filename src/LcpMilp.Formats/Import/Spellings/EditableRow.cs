using LcpMilp.Modelling;

namespace LcpMilp.Formats.Import;

/// <summary>A row with its products, while it is being rewritten.</summary>
internal sealed record EditableRow(string? Name, List<(int Variable, double Factor)> Terms, double Lower, double Upper)
{
    public Product[] Products { get; init; } = [];

    public bool IsEquation => Lower == Upper;

    public bool IsUnbounded => double.IsInfinity(Lower) && double.IsInfinity(Upper);

    /// <summary>A row that keeps this one's place, and says nothing.</summary>
    public EditableRow Emptied => new(Name, [], double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The value at a point, and the sum of the sizes of the terms. Along a direction only the linear terms count.</summary>
    public (double Value, double Size) At(ReadOnlySpan<double> x, bool isDirection)
    {
        double value = 0, size = 0;
        foreach (var (variable, factor) in Terms)
        {
            (value, size) = (value + (factor * x[variable]), size + Math.Abs(factor * x[variable]));
        }

        foreach (var (first, second, factor) in isDirection ? [] : Products)
        {
            (value, size) = (value + (factor * x[first] * x[second]), size + Math.Abs(factor * x[first] * x[second]));
        }

        return (value, size);
    }
}

/// <summary>A variable whose value brings a row to a level.</summary>
internal sealed record Definition(int Variable, double Factor, EditableRow Row, double Level)
{
    /// <summary>The variable must be zero in x.</summary>
    public (double Value, double Size) At(ReadOnlySpan<double> x, bool isDirection)
    {
        var (rest, size) = Row.At(x, isDirection);
        return (((isDirection ? 0 : Level) - rest) / Factor, size / Math.Abs(Factor));
    }
}
