namespace LcpMilp.Formats;

/// <summary>Settles what a file leaves open.</summary>
public sealed record ReadOptions
{
    /// <summary>The variable of a .mat or .npz file, or the sheet of a workbook, that holds M. Null means the one named M.</summary>
    public string? MatrixName { get; init; }

    /// <summary>The variable or sheet that holds q. Null means the one named q.</summary>
    public string? VectorName { get; init; }

    /// <summary>The decimal mark of the numbers in a table.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>
    /// Is told, in one line each, what a file that was read left unused or open to doubt, such as a sheet that could be bounds.
    /// The wording may change. Null means that nobody is told.
    /// </summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Which objective of an .nl file to take, counted from 1; 0 takes none, and null the first.</summary>
    internal int? ObjectiveNumber { get; init; }
}
