namespace LcpMilp.BranchAndCut;

/// <summary>
/// McCormick's bounds on a product of two bounded variables. In a lifted system they bound each product's own column.
/// Otherwise each pair's RLT equation gives two cuts, in which every product is replaced by the bound that is nearest at the vertex.
/// </summary>
internal sealed class McCormickCuts(SearchSystem search, PairProduct[] equations) : ISeparator
{
    public static McCormickCuts? For(SearchSystem search)
    {
        var equations = search.Products.Length > 0 ? [] : PairProduct.AllOf(search);
        return equations.Length + search.Products.Length > 0 ? new McCormickCuts(search, equations) : null;
    }

    public void Separate(NodeProgram program, CutBuilder cut)
    {
        foreach (double sign in (ReadOnlySpan<double>)[1, -1])
        {
            foreach (var (first, second, column) in search.Products)
            {
                if (sign * (cut.Point[column] - (cut.Point[first] * cut.Point[second])) > 0)
                {
                    cut.Add(column, -sign);
                    End(cut, cut.TryAddAboveProduct(first, second, sign));
                }
            }

            foreach (var equation in equations)
            {
                cut.Add(sign * equation.Constant);
                Array.ForEach(equation.Linear, term => cut.Add(term.Column, sign * term.Value));
                End(cut, Array.TrueForAll(equation.Products,
                    term => cut.TryAddAboveProduct(equation.Column, term.Column, sign * term.Value)));
            }
        }
    }

    private static void End(CutBuilder cut, bool isValid)
    {
        if (isValid)
        {
            cut.End();
        }
        else
        {
            cut.Discard();
        }
    }
}
