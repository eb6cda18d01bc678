namespace LcpMilp.Formats.Matlab;

/// <summary>What both kinds of MAT-file ask of a variable.</summary>
internal static class MatlabArray
{
    public static void RequireRealMatrix(string name, bool isNumeric, bool isComplex, int dimensions)
    {
        string? fault = !isNumeric ? "is not a numeric array, but text, a cell array, an array of structs or an object"
            : isComplex ? "is complex, but an LCP is real"
            : dimensions != 2 ? $"has {dimensions} dimensions, but a matrix has two"
            : null;
        if (fault is not null)
        {
            throw new InvalidProblemException($"{name} {fault}");
        }
    }
}
