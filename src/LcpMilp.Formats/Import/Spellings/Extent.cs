namespace LcpMilp.Formats.Import;

/// <summary>The values that an expression can take within the bounds of its variables, or more.</summary>
internal readonly record struct Extent(double Least, double Most)
{
    public Extent Squared => new(Least <= 0 && Most >= 0 ? 0 : Math.Min(Least * Least, Most * Most), Math.Max(Least * Least, Most * Most));

    public static Extent Of(double value) => new(value, value);

    public static Extent operator +(Extent first, Extent second) => new(first.Least + second.Least, first.Most + second.Most);

    public static Extent operator *(Extent first, Extent second)
    {
        static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;
        double[] corners =
            [Times(first.Least, second.Least), Times(first.Least, second.Most), Times(first.Most, second.Least),
                Times(first.Most, second.Most)];
        return new Extent(corners.Min(), corners.Max());
    }
}
