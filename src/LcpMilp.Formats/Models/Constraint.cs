using System.Globalization;
using LcpMilp.Modelling;

namespace LcpMilp.Formats.Models;

/// <summary>A row with one right-hand side. A row with two different bounds makes two, as readers disagree on ranges.</summary>
/// <param name="Name">The row's name, with a suffix if it was split.</param>
/// <param name="Sense">E, G or L, as in MPS.</param>
/// <param name="Bound">The right-hand side.</param>
internal readonly record struct Constraint(string Name, char Sense, double Bound)
{
    public static Constraint[] Of(Model model, int row)
    {
        var (name, lower, upper) = (model.RowName(row), model.RowLower[row], model.RowUpper[row]);
        return lower == upper ? [new(name, 'E', lower)]
            : double.IsInfinity(upper) ? [new(name, 'G', lower)]
            : double.IsInfinity(lower) ? [new(name, 'L', upper)]
            : [new($"{name}_lower", 'G', lower), new($"{name}_upper", 'L', upper)];
    }

    /// <summary>The shortest text that reads back as the same number, and never minus zero.</summary>
    public static string Number(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);
}
