using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary><c>lcpmilp_lpcc</c>. A new field goes at the end, and zero must mean that it is left out.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct CLpcc
{
    private static readonly int FirstSize = (10 * sizeof(nint)) + (2 * sizeof(int));

    public readonly nuint Size;
    private readonly CMatrix* constraints;
    private readonly double* rowLower;
    private readonly double* rowUpper;
    private readonly double* lower;
    private readonly double* upper;
    private readonly double* objective;
    private readonly CMatrix* quadratic;
    private readonly ComplementaryPair* pairs;
    private readonly int* integers;
    private readonly int pairCount;
    private readonly int integerCount;

    public static Lpcc Read(CLpcc* given) => Input.Sized(given, default, FirstSize, "problem").Copy();

    private Lpcc Copy()
    {
        var matrix = CMatrix.Read(constraints, "constraints");
        int rows = matrix.RowCount, count = matrix.ColumnCount;

        // Validated here as well, so that a message has the names of the header.
        var rowBounds = ProblemData.Bounds(
            Input.CopyOrNull(rowLower, rows), Input.CopyOrNull(rowUpper, rows), rows, double.NegativeInfinity, "row_lower", "row_upper");
        var linear = Lpcc.FromMatrix(
            matrix,
            rowBounds.Lower,
            rowBounds.Upper,
            Input.Required(pairs, pairCount, nameof(pairs)).ToArray(),
            Input.CopyOrNull(objective, count),
            Input.CopyOrNull(lower, count),
            Input.CopyOrNull(upper, count));
        var whole = linear.WithIntegers(Input.Required(integers, integerCount, nameof(integers)).ToArray());
        return quadratic is null ? whole : whole.WithQuadratic(CMatrix.Read(quadratic, nameof(quadratic)));
    }
}
