using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Nl;

/// <summary>An r or b segment: the bounds of the rows or of the variables. In place of bounds, a row may have a condition.</summary>
internal sealed record NlBounds(double[] Lower, double[] Upper, List<Condition> Conditions)
{
    public static NlBounds None => new([], [], []);

    /// <param name="input">The file, after the segment's letter.</param>
    /// <param name="count">The number of rows or variables.</param>
    /// <param name="partners">For rows, the number of variables that a condition may name; null for variables.</param>
    /// <param name="describe">Names a row or variable.</param>
    public static NlBounds Read(NlInput input, int count, int? partners, Func<int, string> describe)
    {
        input.EndRecord();
        var bounds = new NlBounds(new double[count], new double[count], []);
        for (int i = 0; i < count; i++)
        {
            var (lower, upper) = (double.NegativeInfinity, double.PositiveInfinity);
            switch (input.Key("the bounds"))
            {
                case '0':
                    (lower, upper) = (input.Real("a lower bound"), input.Real("an upper bound"));
                    break;
                case '1':
                    upper = input.Real("an upper bound");
                    break;
                case '2':
                    lower = input.Real("a lower bound");
                    break;
                case '3':
                    break;
                case '4':
                    lower = upper = input.Finite("a fixed value");
                    break;
                case '5' when partners is { } variables:
                    bounds.Conditions.Add(ReadCondition(input, i, variables));
                    break;
                case var other:
                    throw input.Error($"the bounds of {describe(i)} cannot start with {TextError.Quote([other])}");
            }

            if (double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
            {
                throw input.Error($"{describe(i)} has an infinite bound on the wrong side");
            }

            (bounds.Lower[i], bounds.Upper[i]) = (lower, upper);
            input.EndRecord();
        }

        return bounds;
    }

    /// <summary>The kind has a bit for the lower and one for the upper bound. Only here does the format count variables from 1.</summary>
    private static Condition ReadCondition(NlInput input, int row, int variables)
    {
        int kind = input.Integer("the kind of a condition"), variable = input.Integer("the variable of a condition");
        if (kind is < 0 or > 3 || variable < 1 || variable > variables)
        {
            throw input.Error($"a condition needs a kind from 0 to 3 and a variable from 1 to {variables}, not {kind} and {variable}");
        }

        return new Condition(row, 0, variable - 1, AtLower: (kind & 1) != 0, AtUpper: (kind & 2) != 0);
    }
}
