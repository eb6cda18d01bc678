using LcpMilp.Runtime;
using LcpMilp.Search;

namespace LcpMilp.Networks;

/// <summary>A node of the search: the inputs between these bounds at which some rectified units have the stated signs.</summary>
/// <param name="Lower">By input.</param>
/// <param name="Upper">By input.</param>
/// <param name="Signs">Each is twice a unit, plus one if its level is at least zero and not at most zero.</param>
/// <param name="Bound">On the cost. Without a cost it only orders the search, by the room that the limits leave.</param>
internal sealed record InputBox(double[] Lower, double[] Upper, int[] Signs, double Bound) : IBoundedNode
{
    /// <summary>The ranges of the levels in a box around this one, if they are still known. They only save work.</summary>
    public (double[] Low, double[] High)? Levels { get; init; }

    public bool IsEmpty => Enumerable.Range(0, Lower.Length).Any(input => Lower[input] > Upper[input]);

    public (InputBox, InputBox) Halved(int input)
    {
        double[] lower = [.. Lower], upper = [.. Upper];
        lower[input] = upper[input] = (Lower[input] + Upper[input]) / 2;
        return (this with { Upper = upper }, this with { Lower = lower });
    }

    public (InputBox, InputBox) BySign(int unit) =>
        (this with { Signs = [.. Signs, 2 * unit] }, this with { Signs = [.. Signs, (2 * unit) + 1] });
}

internal sealed class InputBoxCodec : INodeCodec<InputBox>
{
    public double[] Experience { get; set; } = [];

    public Piece[] ToPieces(IReadOnlyList<InputBox> nodes) =>
        [.. nodes.Select(box => new Piece(box.Signs, 0) { Values = [.. box.Lower, .. box.Upper], Bound = box.Bound })];

    public IEnumerable<InputBox> FromPieces(Piece[] pieces) =>
        from piece in pieces
        let inputs = piece.Values.Length / 2
        select new InputBox(piece.Values[..inputs], piece.Values[inputs..], piece.Codes, piece.Bound);
}
