using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Modelling.Bridges;

/// <summary>
/// A continuous variable that is fixed, or that an equation gives in terms of integers, is substituted out in exact arithmetic.
/// Needs: that removes them all, and the integers are binary. Emits: the binaries alone, in rows with whole coefficients.
/// </summary>
internal sealed class IntegerBridge() : Bridge("all-integer", ModelFeatures.Continuous)
{
    /// <summary>Whole numbers below this are exact as doubles, and sums of them are safe in 64 bits.</summary>
    private const double LargestRowSum = 1L << 52;

    public override BridgedModel Apply(Model model)
    {
        var builder = new ModelBuilder(model.Name);
        var forms = Substitutions(model, builder);
        for (int j = 0; j < model.VariableCount; j++)
        {
            if (!model.IsInteger[j])
            {
                AddRow(builder, forms[j], model.Lower[j], model.Upper[j], new Label($"range_{model.VariableName(j)}"));
            }
        }

        for (int i = 0; i < model.RowCount; i++)
        {
            AddRow(builder, Combine(forms, model.VariablesOf(i), model.CoefficientsOf(i)), model.RowLower[i], model.RowUpper[i], model.RowLabels[i]);
        }

        var objective = Combine(forms, [.. Enumerable.Range(0, model.VariableCount)], model.Cost.AsSpan());
        double factor = AddTerms(builder, objective, "the objective").ToDouble();
        builder.AddToObjective();
        return new BridgedModel(builder.Build(), result => result with
        {
            Values = result.Values is { } values ? Array.ConvertAll(forms, form => form.ValueAt(values)) : null,
            Bound = (result.Bound / factor) + objective.Constant.ToDouble(),
        });
    }

    /// <summary>Every variable as a form in the integers, which are added to the builder.</summary>
    private static AffineForm[] Substitutions(Model model, ModelBuilder builder)
    {
        var forms = new AffineForm?[model.VariableCount];
        for (int j = 0; j < forms.Length; j++)
        {
            if (model.IsInteger[j])
            {
                forms[j] = new AffineForm { Terms = { [builder.AddVariable(model.VariableLabels[j], model.Lower[j], model.Upper[j], isInteger: true)] = 1 } };
            }
            else if (model.Lower[j] == model.Upper[j])
            {
                forms[j] = new AffineForm { Constant = Rational.FromDouble(model.Lower[j]) };
            }
        }

        for (bool progress = true; progress;)
        {
            progress = false;
            for (int i = 0; i < model.RowCount; i++)
            {
                progress |= model.RowLower[i] == model.RowUpper[i] && TryDefine(model, i, forms);
            }
        }

        int left = Array.IndexOf(forms, null);
        return left < 0 ? Array.ConvertAll(forms, form => form!) : throw Refusal($"{model.VariableName(left)} is continuous: no pair forces it to one of two values");
    }

    /// <summary>Solves an equation for its only variable that has no form yet.</summary>
    private static bool TryDefine(Model model, int row, AffineForm?[] forms)
    {
        var variables = model.VariablesOf(row);
        int open = -1;
        for (int k = 0; k < variables.Length; k++)
        {
            if (forms[variables[k]] is null)
            {
                if (open >= 0)
                {
                    return false;
                }

                open = k;
            }
        }

        if (open < 0)
        {
            return false;
        }

        var rest = Combine(forms, variables, model.CoefficientsOf(row));
        rest.Constant -= Rational.FromDouble(model.RowLower[row]);
        var form = forms[variables[open]] = new AffineForm();
        form.Add(rest, -1 / Rational.FromDouble(model.CoefficientsOf(row)[open]));
        return true;
    }

    private static AffineForm Combine(AffineForm?[] forms, ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients)
    {
        var sum = new AffineForm();
        for (int k = 0; k < variables.Length; k++)
        {
            if (coefficients[k] != 0 && forms[variables[k]] is { } form)
            {
                sum.Add(form, Rational.FromDouble(coefficients[k]));
            }
        }

        return sum;
    }

    private static void AddRow(ModelBuilder builder, AffineForm form, double lower, double upper, Label label)
    {
        bool Holds(double bound, int sign) => !double.IsFinite(bound) || (form.Constant - Rational.FromDouble(bound)).Sign * sign >= 0;
        if (form.Terms.Values.All(coefficient => coefficient.IsZero))
        {
            if (!Holds(lower, 1) || !Holds(upper, -1))
            {
                builder.AtLeast(1, label);
            }

            return;
        }

        var factor = AddTerms(builder, form, $"the row {label}");
        double Inward(double bound, int sign) => double.IsFinite(bound) ? sign * Ceiling(sign * factor * (Rational.FromDouble(bound) - form.Constant)) : bound;
        builder.EndRow(label, Inward(lower, 1), Inward(upper, -1));
    }

    /// <summary>Gathers the form's terms as whole numbers, and returns the factor that this took.</summary>
    private static Rational AddTerms(ModelBuilder builder, AffineForm form, string place)
    {
        var factor = form.WholeFactor();
        double sum = 0;
        foreach (var (variable, coefficient) in form.Terms)
        {
            double whole = (factor * coefficient).ToDouble();
            sum += Math.Abs(whole);
            builder.Term(variable, whole);
        }

        return sum < LargestRowSum ? factor : throw Refusal($"{place} has fractions that no whole numbers of 52 bits can stand for");
    }

    /// <summary>Clamped to the reach of a row, where a further bound would say the same.</summary>
    private static double Ceiling(Rational value)
    {
        var (quotient, remainder) = BigInteger.DivRem(value.Numerator, value.Denominator);
        return Math.Clamp((double)(remainder.Sign > 0 ? quotient + 1 : quotient), -LargestRowSum, LargestRowSum);
    }

    private static UnsupportedSolveException Refusal(string cause) =>
        new($"the back end takes only all-integer models, but {cause}; use big-m on highs, scip or cbc");
}
