using System.Globalization;
using System.Text;

namespace LcpMilp.Building;

/// <summary>Writes an expression for people: products, then variables in the order of their indices, then the constant.</summary>
internal static class ExpressionText
{
    public static string Of(IEnumerable<(LinearExpression Operand, double Factor)> terms, double constant)
    {
        var text = new StringBuilder();
        void Append(double factor, string? name)
        {
            string sign = factor < 0 ? "-" : "+", size = Math.Abs(factor).ToString(CultureInfo.InvariantCulture);
            text.Append(text.Length > 0 ? $" {sign} " : sign.TrimEnd('+'));
            text.Append(name is not null && Math.Abs(factor) == 1 ? name : $"{size} {name}".TrimEnd());
        }

        foreach (var (operand, factor) in terms.OrderBy(term => (term.Operand as DecisionVariable)?.Index))
        {
            Append(factor, operand.ToString());
        }

        if (constant != 0 || text.Length == 0)
        {
            Append(constant, null);
        }

        return text.ToString();
    }
}
