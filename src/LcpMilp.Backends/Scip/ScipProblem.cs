using LcpMilp.Modelling;
using static LcpMilp.Backends.Scip.ScipApi;
using static LcpMilp.Backends.Scip.ScipException;

namespace LcpMilp.Backends.Scip;

/// <summary>Passes a model to SCIP.</summary>
internal static class ScipProblem
{
    /// <summary>Returns the model's variables, which live as long as the instance.</summary>
    public static nint[] Load(NativeHandle scip, Model model, double? target)
    {
        ThrowIfFailed(SCIPcreateProbBasic(scip, model.Name));
        nint[] variables = new nint[model.VariableCount];
        for (int j = 0; j < variables.Length; j++)
        {
            var type = !model.IsInteger[j] ? VariableType.Continuous : model.Lower[j] >= 0 && model.Upper[j] <= 1 ? VariableType.Binary : VariableType.Integer;
            variables[j] = AddVariable(scip, model.VariableName(j), model.Lower[j], model.Upper[j], model.Products.IsEmpty ? model.Cost[j] : 0, type);
        }

        nint[] members = new nint[variables.Length];
        for (int i = 0; i < model.RowCount; i++)
        {
            var indices = model.VariablesOf(i);
            for (int k = 0; k < indices.Length; k++)
            {
                members[k] = variables[indices[k]];
            }

            // A row without a name stays out of SCIP's table of names, which is slow to fill.
            int code = SCIPcreateConsBasicLinear(
                scip, out nint row, "", indices.Length, members, model.CoefficientsOf(i), Finite(model.RowLower[i]), Finite(model.RowUpper[i]));
            AddConstraint(scip, code, row);
        }

        foreach (var (k, (first, second)) in model.Sos1Sets.Index())
        {
            AddConstraint(scip, SCIPcreateConsBasicSOS1(scip, out nint set, $"pair{k}", 2, [variables[first], variables[second]], [1, 2]), set);
        }

        if (!model.Products.IsEmpty)
        {
            AddEpigraph(scip, model, variables, target);
        }
        else if (target is { } most)
        {
            // Not an objective limit: SCIP rounds that down when it finds the objective integral, and then cuts off zero itself.
            int code = SCIPcreateConsBasicLinear(scip, out nint row, "target", variables.Length, variables, model.Cost.AsSpan(), -Infinity, most);
            AddConstraint(scip, code, row);
        }

        return variables;
    }

    /// <summary>SCIP's objective is linear, so a variable that lies above the model's objective stands in for it.</summary>
    private static void AddEpigraph(NativeHandle scip, Model model, nint[] variables, double? target)
    {
        nint above = AddVariable(scip, "objective", model.ObjectiveFloor, target ?? Infinity, 1, VariableType.Continuous);
        int[] costly = [.. Enumerable.Range(0, variables.Length).Where(j => model.Cost[j] != 0)];
        var products = model.Products;
        int code = SCIPcreateConsBasicQuadraticNonlinear(
            scip, out nint constraint, "objective", costly.Length + 1, [.. costly.Select(j => variables[j]), above], [.. costly.Select(j => model.Cost[j]), -1],
            products.Length, [.. products.Select(p => variables[p.First])], [.. products.Select(p => variables[p.Second])], [.. products.Select(p => p.Coefficient)], -Infinity, 0);
        AddConstraint(scip, code, constraint);
    }

    private static nint AddVariable(NativeHandle scip, string name, double lower, double upper, double cost, VariableType type)
    {
        ThrowIfFailed(SCIPcreateVarBasic(scip, out nint variable, name, Finite(lower), Finite(upper), cost, type));
        nint kept = variable;
        int code = SCIPaddVar(scip, variable);
        _ = SCIPreleaseVar(scip, ref variable);
        ThrowIfFailed(code);
        return kept;
    }

    private static void AddConstraint(NativeHandle scip, int creationCode, nint constraint)
    {
        ThrowIfFailed(creationCode);
        int code = SCIPaddCons(scip, constraint);
        _ = SCIPreleaseCons(scip, ref constraint);
        ThrowIfFailed(code);
    }

    private static double Finite(double bound) => Math.Clamp(bound, -Infinity, Infinity);
}
