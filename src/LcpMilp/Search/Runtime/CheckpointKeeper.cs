using System.Diagnostics;

namespace LcpMilp.Runtime;

/// <summary>Decides what a solve takes from its checkpoint and what goes into it, and when. Without a checkpoint it does nothing.</summary>
internal sealed class CheckpointKeeper(Checkpoint? checkpoint, TimeSpan interval) : IDisposable
{
    /// <summary>However short the interval, the search gets this many times as long as writing took.</summary>
    private const double SearchPerWriting = 10;

    private readonly Stopwatch sinceWriting = Stopwatch.StartNew();
    private TimeSpan lastWriting;

    /// <summary>Whether the file still holds the pieces of an earlier run.</summary>
    private bool holdsOldPieces = checkpoint?.Open is { Searches.Length: > 0 };

    /// <summary>Something that the user should know.</summary>
    public string? Remark { get; private set; }

    public bool IsDue =>
        checkpoint is not null && sinceWriting.Elapsed >= interval && sinceWriting.Elapsed >= SearchPerWriting * lastWriting;

    public Restatements? Restatements => checkpoint?.Restatements;

    public Outcome? OutcomeOf(ulong fingerprint, ulong key)
    {
        checkpoint?.Rekey(fingerprint, key);
        return checkpoint?.Ended.GetValueOrDefault(key);
    }

    /// <summary>Hands on the stored point, and returns the stored stage if it is this one.</summary>
    public OpenStage? Recall(ulong key, IBestPoint? best)
    {
        // The pieces leave out all that is no better than the point, so they are of no use if it fails a stricter tolerance.
        var stored = checkpoint?.Open;
        bool hasPoint = stored?.Best is not { } point || best?.Adopt(point) == true;
        return hasPoint && stored?.Key == key ? stored : null;
    }

    /// <summary>Gives a stage the pieces and findings of an earlier run in place of its own, if there are any.</summary>
    public void Restore(Stage stage, OpenStage? stored)
    {
        // A search that was added after the file was written comes last, and starts from its root.
        var searches = stored?.Searches.Length is > 0 and int count && count <= stage.Searches.Length ? stored.Searches : null;
        for (int k = 0; k < stage.Searches.Length; k++)
        {
            var work = searches?.ElementAtOrDefault(k);
            stage.Searches[k].Share(keepsPieces: work is null);
            stage.Searches[k].Add(work ?? WorkState.Empty);
        }

        for (int k = 0; searches is not null && k < checkpoint?.Findings.Count; k++)
        {
            stage.Findings?.Add(checkpoint.Findings[k]);
        }

        if (searches is null && holdsOldPieces)
        {
            Remark = "the checkpoint's open work does not fit this search, as the options or the release differ, so the search began anew";
        }
    }

    /// <summary>Saves a stage that has no pieces yet, unless that would lose those of an earlier run.</summary>
    public void SaveGroundwork(ulong key, Groundwork groundwork, IBestPoint? best)
    {
        if (checkpoint is not null && !holdsOldPieces)
        {
            // The groundwork rests on the best point of its time, so the point is read after it.
            byte[] done = groundwork.Latest();
            Save(new OpenStage(key, [], best?.Point) { Groundwork = done }, null, 0);
        }
    }

    /// <summary>A stage whose findings are its result is stored as one with no piece left, so that a later run has them again.</summary>
    public void SaveEnded(Stage stage, ulong key, Outcome outcome)
    {
        if (stage.Findings is { } findings && outcome.Point is null)
        {
            Save(new OpenStage(key, Array.ConvertAll(stage.Searches, _ => WorkState.Empty), null), findings, findings.Count);
            return;
        }

        checkpoint?.Ended[key] = outcome;
        Save(null, null, 0);
    }

    public void Save(OpenStage? open, FindingStore? findings, int findingCount)
    {
        sinceWriting.Restart();
        try
        {
            checkpoint?.Write(open, findings, findingCount);
            holdsOldPieces = false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The search is worth more than its checkpoint.
            Remark = $"a checkpoint was not written: {error.Message}";
        }

        lastWriting = sinceWriting.Elapsed;
    }

    public void Dispose() => checkpoint?.Dispose();
}
