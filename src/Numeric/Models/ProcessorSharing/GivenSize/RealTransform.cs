using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>One job's transform on the positive axis, where no inversion follows and only the series in u is to be refined.</summary>
internal static class RealTransform
{
    private const int MostInnerTerms = 4096;

    /// <summary>The weighted sum of a part of the transform over some points, to a relative goal if it can be had.</summary>
    public static Estimate Sum(ExpanderChoice sources, TransformPart part, WeightedPoint[] points, Goal goal)
    {
        Complex[] s = Array.ConvertAll(points, point => (Complex)point.Position);
        Approximation<double> Try(int doublings)
        {
            goal.Cancellation.ThrowIfCancellationRequested();
            Expanders expanders = sources.For(sources.Preferred, 0, doublings, goal.Cancellation);
            PoleExpansion[] main = new PoleExpansion[s.Length], others = new PoleExpansion[s.Length];
            RemainderChange[] mainChanges = new RemainderChange[s.Length], otherChanges = new RemainderChange[s.Length];
            expanders.Main.Evaluate(s, main, mainChanges);
            expanders.Others?.Evaluate(s, others, otherChanges);
            double sum = 0, error = 0, roundOff = 0;
            for (int k = 0; k < s.Length; k++)
            {
                (Complex value, double miss) = part(s[k], Widened(main[k], mainChanges[k]), Widened(others[k], otherChanges[k]));
                (sum, error) = (sum + points[k].Weight * value.Real, error + points[k].Weight * miss);
                roundOff += points[k].Weight * (expanders.InnerTerms == 0 ? miss : part(s[k], main[k], others[k]).Item2);
            }

            WorkLog.Add("transform", s.Length, "values");
            return new(sum, new(Truncation: error - roundOff, RoundOff: roundOff), error <= goal.For(sum), source =>
                source == ErrorSource.Truncation && expanders.InnerTerms is > 0 and <= MostInnerTerms ? Try(doublings + 1) : null);
        }

        Approximation<double> last = Refinement.Run(Try(0));
        return new(last.Result, last.Errors.Total, "transform");
    }

    private static PoleExpansion Widened(in PoleExpansion expansion, RemainderChange change) =>
        expansion with { RoundOff = expansion.RoundOff + change.Size };
}
