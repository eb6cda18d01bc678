using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Integers;

/// <summary>Σ term × column = RightSide, in whole numbers and exactly as a row was written.</summary>
internal sealed class WholeEquation(Dictionary<int, BigInteger> terms, BigInteger rightSide)
{
    /// <summary>A longer decimal may be a rounded fraction, which the point that was meant misses by less than the tolerance.</summary>
    private const long MostDigits = 100_000_000;

    /// <summary>By column. None is zero.</summary>
    public Dictionary<int, BigInteger> Terms => terms;

    public BigInteger RightSide { get; private set; } = rightSide;

    /// <summary>
    /// The equations of a model whose numbers can be taken at their word. A row of integers whose range holds one multiple of their common
    /// factor is one too, and one whose range holds none reads 0 = 1.
    /// </summary>
    public static List<WholeEquation> AllOf(PairedSystem model, bool[] isWhole) =>
        [.. Enumerable.Range(0, model.Rows).Select(row => Of(model, row, isWhole)).OfType<WholeEquation>()];

    public BigInteger CommonFactor()
    {
        BigInteger factor = 0;
        foreach (var term in terms.Values)
        {
            factor = factor.IsOne ? factor : BigInteger.GreatestCommonDivisor(factor, term);
        }

        return factor;
    }

    public void Add(int column, BigInteger amount)
    {
        terms[column] = terms.GetValueOrDefault(column) + amount;
        if (terms[column].IsZero)
        {
            terms.Remove(column);
        }
    }

    /// <summary>Takes a column out by means of another equation.</summary>
    public void Eliminate(int column, WholeEquation by)
    {
        var (own, theirs) = (terms[column], by.Terms[column]);
        Change(number => number * BigInteger.Abs(theirs));
        foreach (var (other, term) in by.Terms)
        {
            Add(other, -theirs.Sign * own * term);
        }

        RightSide -= theirs.Sign * own * by.RightSide;
        var factor = BigInteger.GreatestCommonDivisor(CommonFactor(), RightSide);
        if (factor > 1)
        {
            Change(number => number / factor);
        }
    }

    /// <summary>Divides by the common factor of the terms. False if the right side is no multiple of it.</summary>
    public bool TryDivide()
    {
        var factor = CommonFactor();
        if (factor.IsZero || !(RightSide % factor).IsZero)
        {
            return RightSide.IsZero;
        }

        Change(number => number / factor);
        return true;
    }

    private static WholeEquation? Of(PairedSystem model, int row, bool[] isWhole)
    {
        var (lower, upper) = (model.Lower[model.Columns + row], model.Upper[model.Columns + row]);
        bool IsTrusted(double number) => Math.Abs(number) < Tolerances.HugeBound && model.Rounding.Precision switch
        {
            Precision.Exact => true,
            Precision.Typed => double.IsInteger(number) || Math.Abs(Written.Shortest(number).Digits) < MostDigits,
            _ => double.IsInteger(number) && Math.Abs(number) < MostDigits,
        };

        if (!double.IsFinite(upper - lower) || !IsTrusted(lower) || !IsTrusted(upper) || !IsTrusted(model.Constant[row]))
        {
            return null;
        }

        var columns = model.Matrix.ColumnsOf(row);
        var values = model.Matrix.ValuesOf(row);
        bool isAllWhole = true;
        for (int k = 0; k < columns.Length; k++)
        {
            isAllWhole &= isWhole[columns[k]] || model.IsFixed(columns[k]);
            if ((lower < upper && !isAllWhole) || !IsTrusted(values[k])
                || (model.IsFixed(columns[k]) && !IsTrusted(model.Lower[columns[k]])))
            {
                return null;
            }
        }

        var denominator = new Denominator(AsWritten: !model.Rounding.IsExact).Covering(values);
        Rational Read(double number) => denominator.AsWritten ? Rational.AsWritten(number) : Rational.FromDouble(number);
        var (equation, constant) = (new WholeEquation([], 0), Read(model.Constant[row]));
        for (int k = 0; k < columns.Length; k++)
        {
            if (model.IsFixed(columns[k]))
            {
                constant += Read(values[k]) * Read(model.Lower[columns[k]]);
            }
            else
            {
                equation.Add(columns[k], denominator.Numerator(values[k]));
            }
        }

        var factor = BigInteger.Max(1, equation.CommonFactor());
        var scale = new Rational(denominator.Value, factor);
        var (least, most) = ((Read(lower) - constant) * scale, (Read(upper) - constant) * scale);
        if (!isAllWhole)
        {
            equation.Change(number => number / factor * least.Denominator);
            return new WholeEquation(equation.Terms, least.Numerator);
        }

        var (first, last) = (-Floor(-least), Floor(most));
        equation.Change(number => number / factor);
        if (first > last)
        {
            return new WholeEquation([], 1);
        }

        return first == last ? new WholeEquation(equation.Terms, first) : null;
    }

    private static BigInteger Floor(Rational number)
    {
        var (quotient, remainder) = BigInteger.DivRem(number.Numerator, number.Denominator);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    private void Change(Func<BigInteger, BigInteger> change)
    {
        foreach (int column in terms.Keys)
        {
            terms[column] = change(terms[column]);
        }

        RightSide = change(RightSide);
    }
}
