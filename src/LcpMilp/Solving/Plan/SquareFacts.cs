using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Planning;

/// <summary>What the routes want to know about an LCP or a mixed LCP, and what they leave for each other. Each fact is found when first needed.</summary>
internal sealed class SquareFacts(Problem problem, IPointCheck check, SolveContext context) : IDisposable
{
    /// <summary>Lemke's method takes this many times longer on the plain form of a mixed problem, whose pivots are degenerate.</summary>
    private const double MixedPenalty = 3;

    private const int LeastLargeOrder = 500;
    private const double MostSparseDensity = 0.1;

    /// <summary>Lemke's method goes first if it is likely to end within this, in which the others could not even start.</summary>
    private static readonly Budget Trifle = Budget.Milliseconds(1);

    private (int Row, int Column)? violation;
    private double? lemkeEffort;
    private bool? isContact;
    private (ContactForm? Form, bool IsKnown) contacts;
    private (Band? Band, bool IsKnown) band;
    private (SquareTransform, bool)? natural;
    private InteriorPoint? interior;

    public Problem Problem => problem;

    public MixedLcp Mixed { get; } = (problem as Lcp)?.AsMixed() ?? (MixedLcp)problem;

    public bool IsLargeAndSparse => Mixed.Order >= LeastLargeOrder && Mixed.M.NonzeroCount <= MostSparseDensity * Mixed.Order * Mixed.Order;

    public bool IsTrifling => LemkeEffort <= Trifle.Effort;

    public bool LooksMonotone => Violation.Row < 0;

    /// <summary>An entry of a principal block of order one or two that no monotone matrix has; negative if there is none.</summary>
    public (int Row, int Column) Violation => violation ??= Monotonicity.FirstViolation(Mixed);

    public bool IsContact => isContact ??= ContactStructure.IsIn(Mixed);

    /// <summary>The forces and friction cones, if the problem consists of those.</summary>
    public ContactForm? Contacts => (contacts = contacts.IsKnown ? contacts : (ContactForm.Of(Mixed), true)).Form;

    public Band? Band => (band = band.IsKnown ? band : (Engines.Band.Of(Mixed.M), true)).Band;

    /// <summary>The problem in the units that show its structure, and whether no number was rounded; null if it is in those already.</summary>
    public (SquareTransform Scaled, bool IsExact)? InNaturalUnits =>
        natural ??= NaturalUnits.Of(Mixed, out bool isExact) is { } scaled ? (scaled, isExact) : null;

    /// <summary>Roughly the nanoseconds of Lemke's method, which takes about one pivot for each variable of the plain form.</summary>
    public double LemkeEffort => lemkeEffort ??= EstimateLemke();

    /// <summary>Presolved, scaled and ordered, which tells what it will cost.</summary>
    public InteriorPoint Interior => interior ??= new InteriorPoint(Mixed, check, context);

    /// <summary>The sweeps so far, or null.</summary>
    public GaussSeidel? Sweeps { get; set; }

    public bool? IsGrid { get; set; }

    public bool HasHadInterior { get; set; }

    public bool HasHadLemke { get; set; }

    public void Dispose()
    {
        interior?.Dispose();
        interior = null;
    }

    private double EstimateLemke()
    {
        int order = Mixed.Order;
        for (int i = 0; i < Mixed.Order; i++)
        {
            order += double.IsFinite(Mixed.Lower[i]) == double.IsFinite(Mixed.Upper[i]) ? 1 : 0;
        }

        double pivots = order > Mixed.Order ? MixedPenalty * order : order;
        return pivots * PivotCost.Of(order, order, Mixed.M.NonzeroCount + (2L * (order - Mixed.Order)));
    }
}
