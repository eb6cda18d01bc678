using System.Runtime.InteropServices;

namespace LcpMilp.Modelling;

/// <summary>Assembles a <see cref="Model"/>. Terms gather in any order, with repeats, until <see cref="EndRow"/> makes them a row.</summary>
internal sealed class ModelBuilder(string name)
{
    private readonly List<Label> variableLabels = [];
    private readonly List<Label> rowLabels = [];
    private readonly List<double> rowLower = [];
    private readonly List<double> rowUpper = [];
    private readonly List<int> termVariables = [];
    private readonly List<double> termValues = [];
    private readonly MatrixBuilder matrix = new();
    private bool termsAscend = true;

    public List<double> Lower { get; } = [];

    public List<double> Upper { get; } = [];

    public List<double> Cost { get; } = [];

    public List<bool> IsInteger { get; } = [];

    public List<Product> Products { get; } = [];

    public List<ComplementaryPair> Sos1Sets { get; } = [];

    public double ObjectiveFloor { get; set; } = double.NegativeInfinity;

    /// <summary>Starts from a copy of a model, to add to it or change it.</summary>
    public static ModelBuilder From(Model model)
    {
        var copy = new ModelBuilder(model.Name) { ObjectiveFloor = model.ObjectiveFloor };
        for (int j = 0; j < model.VariableCount; j++)
        {
            copy.AddVariable(model.VariableLabels[j], model.Lower[j], model.Upper[j], model.IsInteger[j]);
            copy.Cost[j] = model.Cost[j];
        }

        for (int i = 0; i < model.RowCount; i++)
        {
            copy.matrix.AddRowOf(model.Matrix, i);
            copy.EndRow(model.RowLabels[i], model.RowLower[i], model.RowUpper[i]);
        }

        copy.Products.AddRange(model.Products);
        copy.Sos1Sets.AddRange(model.Sos1Sets);
        return copy;
    }

    public int AddVariable(Label label, double lower = 0, double upper = double.PositiveInfinity, bool isInteger = false)
    {
        variableLabels.Add(label);
        Lower.Add(lower);
        Upper.Add(upper);
        Cost.Add(0);
        IsInteger.Add(isInteger);
        return Lower.Count - 1;
    }

    public int AddBinary(Label label) => AddVariable(label, 0, 1, isInteger: true);

    public ModelBuilder Term(int variable, double coefficient)
    {
        termsAscend &= termVariables.Count == 0 || termVariables[^1] <= variable;
        termVariables.Add(variable);
        termValues.Add(coefficient);
        return this;
    }

    public void AtLeast(double lower, Label label) => EndRow(label, lower, double.PositiveInfinity);

    public void AtMost(double upper, Label label) => EndRow(label, double.NegativeInfinity, upper);

    public void EqualTo(double value, Label label) => EndRow(label, value, value);

    /// <summary>Makes the gathered terms a row. A row without bounds says nothing and is dropped.</summary>
    public void EndRow(Label label, double lower, double upper)
    {
        if (double.IsFinite(lower) || double.IsFinite(upper))
        {
            MoveTermsToMatrix();
            matrix.EndRow();
            rowLabels.Add(label);
            rowLower.Add(lower);
            rowUpper.Add(upper);
        }

        ClearTerms();
    }

    /// <summary>Adds the gathered terms to the objective.</summary>
    public void AddToObjective()
    {
        for (int k = 0; k < termVariables.Count; k++)
        {
            Cost[termVariables[k]] += termValues[k];
        }

        ClearTerms();
    }

    /// <summary>Hands over the model. The builder must not be used afterwards.</summary>
    public Model Build()
    {
        var rows = matrix.Build(Lower.Count);
        bool isWhole = !IsInteger.Contains(false) && Cost.TrueForAll(double.IsInteger) && rows.Values.Take(rows.NonzeroCount).All(double.IsInteger);
        return new Model(name, rows)
        {
            Lower = [.. Lower],
            Upper = [.. Upper],
            Cost = [.. Cost],
            IsInteger = [.. IsInteger],
            Products = [.. Products],
            ObjectiveFloor = ObjectiveFloor,
            RowLower = [.. rowLower],
            RowUpper = [.. rowUpper],
            Sos1Sets = [.. Sos1Sets],
            VariableLabels = [.. variableLabels],
            RowLabels = [.. rowLabels],
            Features = (isWhole ? ModelFeatures.None : ModelFeatures.Continuous)
                | (Products.Count > 0 ? ModelFeatures.Products : ModelFeatures.None)
                | (Sos1Sets.Count > 0 ? ModelFeatures.Sos1 : ModelFeatures.None),
        };
    }

    private void MoveTermsToMatrix()
    {
        var variables = CollectionsMarshal.AsSpan(termVariables);
        var values = CollectionsMarshal.AsSpan(termValues);
        if (!termsAscend)
        {
            variables.Sort(values);
        }

        for (int k = 0; k < variables.Length;)
        {
            int variable = variables[k];
            double sum = 0;
            for (; k < variables.Length && variables[k] == variable; k++)
            {
                sum += values[k];
            }

            matrix.Add(variable, sum);
        }
    }

    private void ClearTerms()
    {
        termVariables.Clear();
        termValues.Clear();
        termsAscend = true;
    }
}
