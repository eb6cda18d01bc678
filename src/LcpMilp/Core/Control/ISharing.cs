namespace LcpMilp;

/// <summary>A solve's place among the processes that share it. A solve with only a checkpoint is rank 0 of 1.</summary>
internal interface ISharing
{
    int Rank { get; }

    int RankCount { get; }
}
