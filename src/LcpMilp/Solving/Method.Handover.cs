namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>
    /// <see cref="Auto"/> for a quadratic objective, which hands a problem that it cannot decide to another method and says so.
    /// </summary>
    /// <param name="second">Makes the other method, only when it is needed.</param>
    internal static Method AutoThen(Func<Method> second) => new HandoverMethod(second);

    private sealed class HandoverMethod(Func<Method> second) : Method(Auto.Name)
    {
        internal override bool TakesStart => true;

        internal override bool TakesIntegers => true;

        internal override bool TakesQuadratic => true;

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context)
        {
            var first = Auto.Run(problem, check, context);

            // The other method would keep no memory limit.
            if (first.Reason != StopReason.IncompleteMethod || first.Detail == Outcome.OutOfMemory.Detail)
            {
                return first;
            }

            var method = second();
            string handed = $"{first.Detail}, so it was handed to {method}";
            try
            {
                var outcome = method.Run(problem, check, context);
                string detail = outcome.Detail is null ? handed : $"{handed}; {outcome.Detail}";
                outcome = WithBetterPoint((Lpcc)problem, outcome, first.Point);
                return outcome with { Method = outcome.Method ?? method.Name, Detail = detail };
            }
            catch (UnsupportedSolveException refusal)
            {
                return first with { Detail = $"{handed}; {refusal.Message}" };
            }
        }

        private static Outcome WithBetterPoint(Lpcc problem, Outcome outcome, double[]? known)
        {
            bool isBetter = known is not null && (outcome.Point is null || problem.ObjectiveAt(known) < problem.ObjectiveAt(outcome.Point));
            return isBetter && !outcome.IsSettled ? outcome with { Point = known } : outcome;
        }
    }
}
