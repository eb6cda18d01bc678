namespace LcpMilp;

/// <summary>What the user calls a problem's variables and rows. Either list may be short, or have gaps. No solve depends on them.</summary>
internal sealed record ProblemNames(IReadOnlyList<string?> Variables, IReadOnlyList<string?> Rows)
{
    public static ProblemNames None { get; } = new([], []);

    public string? Variable(int index) => index < Variables.Count ? Variables[index] : null;

    public string? Row(int index) => index < Rows.Count ? Rows[index] : null;
}
