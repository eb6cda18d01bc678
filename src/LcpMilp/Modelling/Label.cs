namespace LcpMilp.Modelling;

/// <summary>The name of a variable or row, such as y3_5. It is spelt out only on demand, since few solves read names.</summary>
internal readonly record struct Label(string Stem, int First = -1, int Second = -1)
{
    public override string ToString() => First < 0 ? Stem : Second < 0 ? $"{Stem}{First}" : $"{Stem}{First}_{Second}";
}
