namespace LcpMilp.Networks;

/// <summary>
/// Chooses between halving an input and deciding the sign of a unit. What each triangle costs the bound is passed back to the symbols that
/// make its level move, in proportion, until all of it rests on the inputs.
/// </summary>
internal sealed class BoxBranching(Network network, LevelBounds bounds, InputBox root)
{
    /// <summary>
    /// With no more undecided units than this, their signs end the branch sooner than halving, which never leaves a kink behind.
    /// </summary>
    private const int FewUnits = 3;

    /// <summary>
    /// A triangle that the LP does not lean on still widens later ranges, so each counts for this share of the average loss.
    /// </summary>
    private const double IdleShare = 0.25;

    /// <summary>No input is halved below this share of its range, so that every branch ends in a linear problem.</summary>
    private const double NarrowestShare = 1e-6;

    private readonly double[] blame = new double[network.Units.Length + 1];

    /// <summary>Null if every unit is decided.</summary>
    public (InputBox, InputBox)? Split(InputBox box, double[] losses)
    {
        int undecided = 0, worst = -1;
        double total = 0;
        for (int place = network.Inputs + 1; place < bounds.Columns; place++)
        {
            int unit = bounds.SymbolAt(place).Unit;
            if (bounds.IsUndecided(unit))
            {
                (undecided, total) = (undecided + 1, total + losses[unit]);
                worst = worst < 0 || losses[unit] > losses[worst] ? unit : worst;
            }
        }

        if (worst < 0)
        {
            return null;
        }

        PassBack(losses, total > 0 ? IdleShare * total / undecided : 1);
        var (input, most) = (-1, losses[worst]);
        for (int k = 0; k < network.Inputs; k++)
        {
            var (lower, upper) = (box.Lower[k], box.Upper[k]);
            bool isWide = upper - lower > NarrowestShare * Math.Max(root.Upper[k] - root.Lower[k], NarrowestShare * Math.Abs(lower));
            double gain = isWide ? blame[k + 1] * (upper - lower) / bounds.SymbolAt(k + 1).Span : 0;
            (input, most) = gain > most ? (k, gain) : (input, most);
        }

        return input < 0 || undecided <= FewUnits ? box.BySign(worst) : box.Halved(input);
    }

    private void PassBack(double[] losses, double floor)
    {
        Array.Clear(blame, 0, bounds.Columns);
        for (int place = bounds.Columns - 1; place > network.Inputs; place--)
        {
            int unit = bounds.SymbolAt(place).Unit;
            var form = bounds.Form(unit);
            form = form[..Math.Min(form.Length, place)];
            double norm = double.Epsilon;
            foreach (double entry in form[1..])
            {
                norm += Math.Abs(entry);
            }

            double own = blame[place] + (bounds.IsUndecided(unit) ? losses[unit] + floor : 0);
            for (int j = 1; j < form.Length; j++)
            {
                blame[j] += own * (Math.Abs(form[j]) / norm);
            }
        }
    }
}
