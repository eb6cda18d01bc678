namespace LcpMilp.Formats.Nl;

/// <summary>How one pass over a file treats its defined variables, and how much work that may take.</summary>
internal sealed class NlWork
{
    /// <summary>Shared expressions and products can make a small file stand for any amount of work.</summary>
    public const long MostSteps = 10L * ReadLimits.Entries;

    private long visits;

    /// <summary>The merged definitions by their roots. Null if every use is expanded from the trees.</summary>
    public Dictionary<int, NlLinearForm>? Forms { get; init; }

    /// <summary>The visits to nodes after which this pass gives up.</summary>
    public long Allowance { get; init; } = long.MaxValue;

    public bool IsExhausted => visits > Allowance;

    /// <summary>Whether a pass without forms is known to exceed a limit.</summary>
    public bool NeedsForms { get; set; }

    public void Visit(long count)
    {
        visits += count;
        if (IsExhausted)
        {
            throw new InvalidProblemException("the named expressions take too many steps");
        }
    }
}
