using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>What a method claims, before the solver checks it.</summary>
internal sealed record Outcome(SolveStatus Status)
{
    public static Outcome Infeasible { get; } = new(SolveStatus.Infeasible);

    public static Outcome NoSolution { get; } = new(SolveStatus.NoSolution);

    /// <summary>Of work that other work has halted. That has the cause, so any other outcome takes the place of this one.</summary>
    public static Outcome Halted { get; } = Unknown(StopReason.IncompleteMethod, "the search was halted") with { IsHalted = true };

    public static Outcome OutOfMemory => Unknown(StopReason.IncompleteMethod, "the open nodes outgrew the memory limit, even depth first");

    /// <summary>z or x. Entries past the problem's own variables, such as a system's extra columns, are ignored.</summary>
    public double[]? Point { get; init; }

    /// <summary>With the status unbounded: the direction from <see cref="Point"/> in which the objective falls without end.</summary>
    public double[]? Ray { get; init; }

    public double? Bound { get; init; }

    public bool Proven { get; init; }

    public StopReason? Reason { get; init; }

    public string? Detail { get; init; }

    /// <summary>What answered, where that differs from the method asked for.</summary>
    public string? Method { get; init; }

    public string? Backend { get; init; }

    public ImmutableArray<string> Bridges { get; init; } = [];

    public SecondOpinion? SecondOpinion { get; init; }

    public int? Glcps { get; init; }

    /// <summary>An external solver's own counts, reported in place of the core's.</summary>
    public (long? Pivots, long? Nodes)? ExternalCounts { get; init; }

    /// <summary>Whether the attempt says nothing about the problem, so that another should follow.</summary>
    public bool IsMoot { get; private init; }

    /// <summary>Whether this is <see cref="Halted"/>, or was made from it.</summary>
    public bool IsHalted { get; private init; }

    public bool IsSettled => Status != SolveStatus.Unknown;

    public static Outcome Solved(double[] point) => new(SolveStatus.Solved) { Point = point };

    public static Outcome Unbounded(double[] point, double[] ray) => new(SolveStatus.Unbounded) { Point = point, Ray = ray };

    public static Outcome Moot(string why) => Unknown(StopReason.IncompleteMethod, why) with { IsMoot = true };

    public static Outcome Unknown(StopReason reason, string? detail = null) => new(SolveStatus.Unknown) { Reason = reason, Detail = detail };
}
