namespace LcpMilp.BranchAndCut;

/// <summary>
/// (a(x − p) + b(y − q))² ≥ 0 in a lifted system that has columns for x², xy and y². At the vertex's values p and q, the deepest
/// (a, b) is the lower eigenvector of the matrix of those columns less the products that they stand for.
/// </summary>
internal sealed class SquareCuts((Product Both, int FirstSquare, int SecondSquare)[] triples) : ISeparator
{
    public static SquareCuts? For(SearchSystem search)
    {
        var squares = search.Products.Where(product => product.First == product.Second)
            .ToDictionary(square => square.First, square => square.Column);
        (Product, int, int)[] triples =
        [
            .. from product in search.Products
               where product.First != product.Second && squares.ContainsKey(product.First) && squares.ContainsKey(product.Second)
               select (product, squares[product.First], squares[product.Second]),
        ];
        return triples.Length > 0 ? new SquareCuts(triples) : null;
    }

    public void Separate(NodeProgram program, CutBuilder cut)
    {
        foreach (var ((x, y, xy), xx, yy) in triples)
        {
            double p = cut.Point[x], q = cut.Point[y];
            double first = cut.Point[xx] - (p * p), second = cut.Point[yy] - (q * q), mixed = cut.Point[xy] - (p * q);
            double lowest = ((first + second) / 2) - double.Hypot((first - second) / 2, mixed);
            if (lowest >= 0 || mixed == 0)
            {
                continue;
            }

            var (a, b) = first > second ? (mixed, lowest - first) : (lowest - second, mixed);
            double centre = (a * p) + (b * q);
            cut.Add(xx, a * a);
            cut.Add(xy, 2 * a * b);
            cut.Add(yy, b * b);
            cut.Add(x, -2 * centre * a);
            cut.Add(y, -2 * centre * b);
            cut.Add(centre * centre);
            cut.End();
        }
    }
}
