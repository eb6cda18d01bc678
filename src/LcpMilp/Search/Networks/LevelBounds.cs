using LcpMilp.Numerics;

namespace LcpMilp.Networks;

/// <summary>
/// A unit whose value gets a column of its own, as Base + Span × (a number from 0 to 1). The value is at least Floor × level, and at most
/// Slope × level + Offset.
/// </summary>
internal readonly record struct Symbol(int Unit, double Base, double Span, double Floor, double Slope, double Offset);

/// <summary>
/// Bounds the level of every unit over a box. Most units keep their sign there, so each level is an affine form of the inputs and of the
/// few units that do not. Those are substituted back, last first, by the line below or above them (Zhang and others' CROWN; Singh and
/// others' DeepPoly). Entry 0 of a form is its constant, and the others belong to symbols. Each form has a bound on its error, so all
/// ranges are safe.
/// </summary>
internal sealed class LevelBounds(Network network, SolveContext context)
{
    /// <summary>
    /// Errors add up by magnitude from layer to layer. A unit whose error has grown so much becomes a symbol, which stops that.
    /// </summary>
    private const double MostErrorGrowth = 1e3, MostErrorShare = 1e-6;

    /// <summary>With more columns than this, a box takes long enough to look at the limits between its units.</summary>
    private const int ManyColumns = 200;

    private const int Dead = -1, Affine = 0;

    private readonly int[] start = new int[network.Units.Length];
    private readonly int[] length = new int[network.Units.Length];

    /// <summary>By unit: the column of its symbol, or whether its value is zero or its form.</summary>
    private readonly int[] column = new int[network.Units.Length];
    private readonly double[] error = new double[network.Units.Length];
    private readonly double[] magnitude = new double[network.Units.Length];
    private readonly double[] work = new double[Kernels.Padded(network.Units.Length + 1)];
    private readonly Symbol[] symbols = new Symbol[network.Units.Length + 1];

    /// <summary>The share of its terms that rounding can change in a sum over all columns.</summary>
    private readonly double longShare = (network.Needed.Length + network.Inputs + 16) * Tolerances.Epsilon;
    private double[] forms = new double[16 * network.Units.Length];
    private int used;

    public double[] Low { get; } = new double[network.Units.Length];

    public double[] High { get; } = new double[network.Units.Length];

    /// <summary>The limits on each level, with those of the box's signs.</summary>
    public double[] Least { get; } = new double[network.Units.Length];

    public double[] Most { get; } = new double[network.Units.Length];

    /// <summary>By unit: how far rounding can move its level from what its sources give.</summary>
    public double[] Noise { get; } = new double[network.Units.Length];

    /// <summary>By unit: the sum of the magnitudes of its level's terms.</summary>
    public double[] Size { get; } = new double[network.Units.Length];

    /// <summary>The number of entries of a full form.</summary>
    public int Columns { get; private set; }

    /// <summary>The symbol of a column from 1 on. The inputs come first.</summary>
    public ref readonly Symbol SymbolAt(int place) => ref symbols[place];

    public bool IsSymbol(int unit) => column[unit] > 0;

    public bool IsUndecided(int unit) => network.Units[unit].IsRectified && Low[unit] < 0 && High[unit] > 0;

    /// <summary>A unit's level. It may end in zeros past the last column, and is empty if the unit is zero and free of limits.</summary>
    public ReadOnlySpan<double> Form(int unit) => forms.AsSpan(start[unit], length[unit]);

    /// <summary>False if no point of the box keeps the limits. If the solve is due to stop, the ranges may be unfinished.</summary>
    /// <param name="box">The box.</param>
    /// <param name="hasSlack">Whether rounded rows may move by their margin, as they must if the verdict may be "none".</param>
    public bool TryBound(InputBox box, bool hasSlack)
    {
        if (box.IsEmpty)
        {
            return false;
        }

        Begin(box);
        foreach (int k in network.Needed)
        {
            if (Columns > ManyColumns && context.IsDue)
            {
                break;
            }

            var unit = network.Units[k];
            (Low[k], High[k]) = (Math.Max(Low[k], Least[k]), Math.Min(High[k], Most[k]));
            if (unit.IsRectified && High[k] <= 0 && High[k] < Most[k] && Low[k] > Least[k])
            {
                (column[k], length[k]) = (Dead, 0);
                continue;
            }

            Combine(k, unit, hasSlack);
            Narrow(k);
            if (Low[k] > High[k])
            {
                return false;
            }

            Relax(k, unit);
        }

        return true;
    }

    private void Begin(InputBox box)
    {
        (used, Columns) = (0, 1);
        for (int k = 0; k < Low.Length; k++)
        {
            (Low[k], High[k]) = box.Levels is var (low, high) ? (low[k], high[k]) : (double.NegativeInfinity, double.PositiveInfinity);
            (Least[k], Most[k]) = (network.Units[k].Least, network.Units[k].Most);
        }

        foreach (int sign in box.Signs)
        {
            (sign % 2 == 1 ? Least : Most)[sign / 2] = 0;
        }

        for (int k = 0; k < network.Inputs; k++)
        {
            (Low[k], High[k]) = (box.Lower[k], box.Upper[k]);
            AddSymbol(k, Low[k], floor: 0, slope: 0, offset: 0);
        }
    }

    /// <summary>Makes a unit's form from those of its sources.</summary>
    private void Combine(int k, Unit unit, bool hasSlack)
    {
        if (used + work.Length > forms.Length)
        {
            Array.Resize(ref forms, 2 * (used + work.Length));
        }

        var form = forms.AsSpan(used, Kernels.Padded(Columns));
        form.Clear();
        var (sources, weights) = (unit.Sources, unit.Weights);
        double constant = unit.Bias, size = unit.BiasSize, inherited = 0;
        int end = 1;
        for (int s = 0; s < sources.Length; s++)
        {
            var (source, weight) = (sources[s], weights[s]);
            int place = column[source];
            if (place == Dead)
            {
                continue;
            }

            size += Math.Abs(weight) * magnitude[source];
            if (place == Affine)
            {
                Kernels.AddScaled(form[..length[source]], weight, Form(source));
                (end, inherited) = (Math.Max(end, length[source]), inherited + (Math.Abs(weight) * error[source]));
            }
            else
            {
                form[place] += weight * symbols[place].Span;
                (end, constant) = (Math.Max(end, place + 1), constant + (weight * symbols[place].Base));
            }
        }

        form[0] += constant;
        (start[k], length[k], column[k]) = (used, Kernels.Padded(end), Affine);
        used += length[k];
        Size[k] = size;
        Noise[k] = (network.RoundingShare * size) + (hasSlack ? network.Slack(unit, 2 * size) : 0);
        error[k] = inherited + Noise[k] + (longShare * size);
    }

    /// <summary>Takes the range of the form over its columns, and substitutes back where that leaves a question open.</summary>
    private void Narrow(int k)
    {
        var form = Form(k);
        double falling = 0, total = 0;
        for (int j = 1; j < form.Length; j++)
        {
            (falling, total) = (falling + Fast.Min(form[j], 0), total + Math.Abs(form[j]));
        }

        magnitude[k] = Math.Abs(form[0]) + total + error[k];
        Meet(k, form[0] + falling - error[k], form[0] + falling + total + error[k]);
        bool IsOpen() => IsUndecided(k) || Low[k] <= Least[k] || High[k] >= Most[k] || k == network.Cost;
        if (IsOpen())
        {
            Meet(k, double.NegativeInfinity, -LeastOf(k, -1));
        }

        if (IsOpen())
        {
            Meet(k, LeastOf(k, 1), double.PositiveInfinity);
        }
    }

    /// <summary>A bound that overflow has made NaN changes nothing.</summary>
    private void Meet(int k, double low, double high) => (Low[k], High[k]) = (low > Low[k] ? low : Low[k], high < High[k] ? high : High[k]);

    /// <summary>A lower bound on sign × level.</summary>
    private double LeastOf(int k, double sign)
    {
        var form = work.AsSpan(0, length[k]);
        form.Clear();
        Kernels.AddScaled(form, sign, Form(k));
        double constant = -error[k], size = 0;
        int place = Math.Min(form.Length, Columns) - 1;
        for (; place > network.Inputs; place--)
        {
            ref readonly var symbol = ref symbols[place];
            double weight = form[place] / symbol.Span;
            var (slope, offset) = weight >= 0 ? (weight * symbol.Floor, 0) : (weight * symbol.Slope, symbol.Offset);
            constant += weight * (offset - symbol.Base);
            size += Math.Abs(weight) * (offset + Math.Abs(symbol.Base));
            if (slope != 0)
            {
                Kernels.AddScaled(form[..length[symbol.Unit]], slope, Form(symbol.Unit));
                constant -= Math.Abs(slope) * error[symbol.Unit];
            }
        }

        for (; place > 0; place--)
        {
            constant += Math.Min(form[place], 0);
        }

        return form[0] + constant - (longShare * size);
    }

    private void Relax(int k, Unit unit)
    {
        var (low, high) = (Low[k], High[k]);
        if (unit.IsRectified && high <= 0)
        {
            column[k] = Dead;
        }
        else if (IsUndecided(k))
        {
            double slope = high / (high - low);
            AddSymbol(k, 0, floor: high > -low ? 1 : 0, slope, offset: (-slope * low) + (4 * Tolerances.Epsilon * high));
        }
        else if (error[k] > MostErrorGrowth * (Noise[k] + (longShare * magnitude[k])) && error[k] > MostErrorShare * (high - low))
        {
            AddSymbol(k, low, floor: 1, slope: 1, offset: 0);
        }
    }

    private void AddSymbol(int k, double least, double floor, double slope, double offset)
    {
        double span = Math.BitIncrement(High[k] - least);
        (symbols[Columns], magnitude[k]) = (new Symbol(k, least, span, floor, slope, offset), Math.Abs(least) + span);
        column[k] = Columns++;
    }
}
