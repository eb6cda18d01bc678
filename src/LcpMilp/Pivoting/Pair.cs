namespace LcpMilp.Pivoting;

/// <summary>Two sides of which at least one must hold. The two bounds of one variable make it a binary.</summary>
internal readonly record struct Pair(Side First, Side Second)
{
    public bool IsBinary => First.Variable == Second.Variable;
}
