namespace LcpMilp.Backends.Cbc;

/// <summary>
/// The settings on CBC's command line that bear on a solve. CBC skips a name that it does not know without failing, and would run one
/// that names an action, so names are checked here. It checks the values itself, and keeps its default on a bad one.
/// </summary>
internal static class CbcOptions
{
    private const string Names = """
        allowableGap artificialCost autoScale biasLU cholesky cliqueCuts combineSolutions combine2Solutions constraintFromCutoff costStrategy crash
        crossover cutDepth cutLength cutoff cuts cutsOnOff denseThreshold depthMiniBab dins diveOpt diveSolves divingCoefficient divingFractional
        divingGuided divingLineSearch divingPseudoCost divingSome divingVectorLength dualBound dualPivot dualTolerance dualize dwHeuristic
        expensiveStrong extraVariables factorization feasibilityPump flowCoverCuts fractionForBab gmiCuts gomoryCuts greedyHeuristic
        hOptions heuristics heuristicsOnOff hotStartMaxIts idiotCrash increment infeasibilityWeight integerTolerance knapsackCuts lagomoryCuts
        latwomirCuts liftAndProjectCuts localTreeSearch logLevel maxFactor maxNodes maxSavedSolutions maxSolutions mipOptions
        mixedIntegerRoundingCuts moreMipOptions more2MipOptions moreSpecialOptions moreTune multipleRootPasses naiveHeuristics nodeStrategy
        numberAnalyze objectiveScale passCuts passFeasibilityPump passPresolve passTreeCuts pertValue perturbation pivotAndComplement pivotAndFix
        preTolerance preprocess presolve primalPivot primalTolerance primalWeight probingCuts proximitySearch pumpCutoff pumpIncrement pumpTune
        randomCbcSeed randomSeed randomizedRounding ratioGap reduceAndSplitCuts reduce2AndSplitCuts rens residualCapacityCuts rhsScale rins
        roundingHeuristic scaling seconds slogLevel slowCutPasses smallFactorization sosOptions sosPrioritize sparseFactor specialOptions sprintCrash
        strategy strongBranching substitution timeMode trustPseudoCosts tunePreProcess twoMirCuts vndVariableNeighborhoodSearch
        vubHeuristic zeroHalfCuts zeroTolerance
        """;

    /// <summary>These make CBC drop parts of the search, and then report what is left as if it were all.</summary>
    private static readonly string[] Unsound = ["maxIterations", "fixOnDj", "tightenFactor"];

    /// <summary>Letter case does not matter.</summary>
    public static string Checked(string name, string value)
    {
        if (Unsound.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw new UnsupportedSolveException(
                $"with the option {name}, cbc can call a model infeasible that is not; limit it with seconds or maxNodes");
        }

        bool isKnown = value.Length > 0 && Names.Split().Contains(name, StringComparer.OrdinalIgnoreCase);
        return isKnown ? value : throw BackendSupport.BadOption("cbc", name, value);
    }
}
