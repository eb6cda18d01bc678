namespace LcpMilp.Formats.Nl;

/// <summary>An operator of the expression trees.</summary>
/// <param name="Name">What a refusal calls it.</param>
/// <param name="Arity">The number of operands, or <see cref="Listed"/>.</param>
/// <param name="OfConstant">The value of a function of one constant, where that can be worked out.</param>
internal sealed record NlOperator(string Name, int Arity, Func<double, double>? OfConstant = null)
{
    /// <summary>The number of operands stands in the file.</summary>
    public const int Listed = -1;

    public const int Plus = 0;
    public const int Minus = 1;
    public const int Times = 2;
    public const int Divide = 3;
    public const int Power = 5;
    public const int Negate = 16;
    public const int Sum = 54;
    public const int PiecewiseLinear = 64;
    public const int PowerWithConstantExponent = 76;
    public const int Square = 77;
    public const int PowerOfConstant = 78;

    private static readonly NlOperator?[] ByCode = [.. Enumerable.Range(0, PowerOfConstant + 1).Select(Describe)];

    public static NlOperator? Find(int code) => (uint)code < (uint)ByCode.Length ? ByCode[code] : null;

    private static NlOperator? Describe(int code) => code switch
    {
        Plus or Minus => new("a sum", 2),
        Times => new("a product", 2),
        Divide => new("a division by a variable", 2),
        4 => new("mod", 2),
        Power or PowerWithConstantExponent or PowerOfConstant => new("a power other than a square", 2),
        6 => new("less", 2),
        11 => new("min", Listed),
        12 => new("max", Listed),
        13 => new("floor", 1, Math.Floor),
        14 => new("ceil", 1, Math.Ceiling),
        15 => new("abs", 1, Math.Abs),
        Negate => new("a negation", 1),
        20 or 21 or 73 => new("a logical operator", 2),
        22 or 23 or 24 or 28 or 29 or 30 => new("a comparison", 2),
        34 => new("not", 1),
        35 or 65 or 72 => new("if-then-else", 3),
        37 => new("tanh", 1, Math.Tanh),
        38 => new("tan", 1, Math.Tan),
        39 => new("sqrt", 1, Math.Sqrt),
        40 => new("sinh", 1, Math.Sinh),
        41 => new("sin", 1, Math.Sin),
        42 => new("log10", 1, Math.Log10),
        43 => new("log", 1, Math.Log),
        44 => new("exp", 1, Math.Exp),
        45 => new("cosh", 1, Math.Cosh),
        46 => new("cos", 1, Math.Cos),
        47 => new("atanh", 1, Math.Atanh),
        48 => new("atan2", 2),
        49 => new("atan", 1, Math.Atan),
        50 => new("asinh", 1, Math.Asinh),
        51 => new("asin", 1, Math.Asin),
        52 => new("acosh", 1, Math.Acosh),
        53 => new("acos", 1, Math.Acos),
        Sum => new("a sum", Listed),
        55 => new("div", 2),
        56 => new("precision", 2),
        57 => new("round", 2),
        58 => new("trunc", 2),
        59 or 60 or 61 => new("a count", Listed),
        62 or 63 or 66 or 67 or 68 or 69 => new("a count", 2),
        PiecewiseLinear => new("a piecewise-linear term", Listed),
        70 or 71 or 74 or 75 => new("a logical operator", Listed),
        Square => new("a square", 1),
        _ => null,
    };
}
