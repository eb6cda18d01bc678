using LcpMilp.Runtime;

namespace LcpMilp.Tests.Sharing;

public sealed class LessonTests
{
    [Fact]
    public void WhatOneRankLearnsReachesAllOthersThoughNoPieceMoves()
    {
        const int ranks = 3;
        Learner[] learners = [.. Enumerable.Range(0, ranks).Select(rank => new Learner(rank, ranks))];
        bool AllKnowAll() => learners.All(learner => learner.Known.All(lesson => lesson == 1));
        Outcome Search(SolveOptions options)
        {
            var context = options.Begin(default);
            using var shared = options.Share(LongSearches.ManySolutions(2), listsAll: false, context);
            Outcome Work()
            {
                SpinWait.SpinUntil(AllKnowAll, TimeSpan.FromMinutes(1));
                return Outcome.NoSolution;
            }

            return new Stage([learners[shared.Rank]], Work, () => { }, outcome => outcome).Run(1, context);
        }

        ThreadRanks.Run(ranks, new SolveOptions(), Search);

        Assert.True(AllKnowAll());
    }

    /// <summary>A search that is always busy, and at first knows the one lesson of its own rank.</summary>
    private sealed class Learner(int rank, int ranks) : IOpenWork
    {
        public double[] Known { get; private set; } = [.. Enumerable.Range(0, ranks).Select(k => k == rank ? 1.0 : 0)];

        public bool IsIdle => false;

        public double[] Experience() => Known;

        public void Learn(double[] experience) => Known = [.. Known.Zip(experience, Math.Max)];

        public WorkState Describe(bool withPieces) => WorkState.Empty with { IsIdle = false };

        public WorkState TakeSurplus() => null;

        public void Share(bool keepsPieces)
        {
        }

        public void Add(WorkState work)
        {
        }

        public void WantNothing()
        {
        }

        public void Hear(Floors elsewhere, double openShare)
        {
        }

        public void Close(Floors all)
        {
        }
    }
}
