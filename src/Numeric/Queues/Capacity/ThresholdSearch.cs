namespace PsSymbolic.Numeric;

/// <summary>
/// Finds how much slack a queue needs for a positive quantity, which falls as the slack grows, to come down to a level. The error
/// spans a bracket whose ends miss and meet the level by more than their own errors, so it holds at jumps too.
/// </summary>
/// <param name="quantityAt">The quantity, as a function of the answer.</param>
/// <param name="answerAt">The capacity or arrival rate at a slack from 0 to infinity. It is monotone, either way.</param>
/// <param name="level">What the quantity must not exceed.</param>
internal sealed class ThresholdSearch(Func<double, Estimate> quantityAt, Func<double, double> answerAt, double level)
{
    private Probe _low, _high;
    private double _surelyMissed, _surelyMet = double.PositiveInfinity;

    /// <summary>The relative width at which a bracket of answers is narrow enough.</summary>
    public double Precision { get; init; } = 2 * Estimate.Epsilon;

    /// <summary>The slack at which the quantity jumps, between two others, if one is known.</summary>
    public Func<double, double, double?> JumpBetween { get; init; } = (_, _) => null;

    /// <summary>The answer, and the error of the quantity there.</summary>
    public (Estimate Answer, double QuantityError) Run(double guess, string method)
    {
        Probe found = Bracket(guess) ?? Narrow();
        Enclose(found);
        double answer = answerAt(found.Slack);
        double error = Math.Max(Math.Abs(answerAt(_surelyMissed) - answer), Math.Abs(answerAt(_surelyMet) - answer));
        return (new Estimate(answer, error + 4 * Estimate.Epsilon * answer, method), found.Quantity.Error);
    }

    private static double Middle(double slack, double other) => Math.Sqrt(slack) * Math.Sqrt(other);

    private Probe Evaluate(double slack)
    {
        double answer = answerAt(slack);
        if (!(answer > 1e-300 && answer < 1e300))
        {
            throw new NotComputableException("The target is past the limit of the accuracy that this model reaches. Loosen it a little.");
        }

        Estimate quantity = quantityAt(answer);
        double error = quantity.Error + Estimate.Epsilon * level;
        _surelyMissed = quantity.Value - error > level ? Math.Max(_surelyMissed, slack) : _surelyMissed;
        _surelyMet = quantity.Value + error <= level ? Math.Min(_surelyMet, slack) : _surelyMet;
        return new Probe(slack, quantity, Math.Log(Math.Max(quantity.Value, Math.Max(quantity.Error, 1e-300) / 2) / level));
    }

    private bool AreClose(double slack, double other) =>
        Math.Abs(answerAt(slack) - answerAt(other)) <= Precision * Math.Min(answerAt(slack), answerAt(other));

    private bool IsAtLevel(Probe probe) =>
        Math.Abs(probe.Quantity.Value - level) <= probe.Quantity.Error / 4 && probe.Quantity.Error < level;

    // Steps by ever larger factors until the level is crossed. It may be met with no slack to speak of.
    private Probe? Bracket(double guess)
    {
        while (AreClose(guess / 4, 0))
        {
            guess *= 2;
        }

        Probe probe = Evaluate(guess);
        bool met = probe.Quantity.Value <= level;
        for (double factor = 2; ; factor *= 1.5)
        {
            if (met && AreClose(probe.Slack / 2, 0))
            {
                return probe;
            }

            double slack = met ? probe.Slack / factor : probe.Slack * factor;
            while (AreClose(slack, 0))
            {
                slack = Math.Min(2 * slack, probe.Slack / 2);
            }

            Probe next = Evaluate(slack);
            if (next.Quantity.Value <= level != met)
            {
                (_low, _high) = met ? (next, probe) : (probe, next);
                return null;
            }

            probe = next;
        }
    }

    // The secant method on the logarithms of both, with a halving whenever two steps have not halved the miss.
    private Probe Narrow()
    {
        (Probe older, Probe newer) = (_low, _high);
        double missBefore = double.PositiveInfinity;
        for (int step = 0; step < 200 && !AreClose(_low.Slack, _high.Slack); step++)
        {
            double slack = newer.Slack * Math.Pow(older.Slack / newer.Slack, newer.Excess / (newer.Excess - older.Excess));
            double miss = Math.Min(Math.Abs(_low.Excess), Math.Abs(_high.Excess));
            bool stalled = step % 2 == 0 && miss > missBefore / 2;
            missBefore = step % 2 == 0 ? miss : missBefore;
            if (stalled || !(slack > _low.Slack && slack < _high.Slack))
            {
                // Only a jump in the middle half will do in place of a halving: a dense run of them would be walked one by one.
                slack = Middle(_low.Slack, _high.Slack);
                double? between = JumpBetween(Middle(_low.Slack, slack), Middle(slack, _high.Slack));
                if (between is { } jump && jump > _low.Slack && jump < _high.Slack)
                {
                    Tighten(jump);
                    Tighten(jump * (1 + (_high.Slack == jump ? -Precision : Precision) / 2));
                    (older, newer) = (_low, _high);
                    continue;
                }
            }

            (older, newer) = (newer, Tighten(slack));
            if (IsAtLevel(newer) || (newer.Excess != older.Excess && AreClose(older.Slack, newer.Slack)))
            {
                return newer;
            }
        }

        return _high;
    }

    private Probe Tighten(double slack)
    {
        Probe probe = Evaluate(slack);
        (_low, _high) = probe.Quantity.Value > level ? (probe, _high) : (_low, probe);
        return probe;
    }

    // Widens until both sides are sure, from the width at which a quantity inverse to the slack would be.
    private void Enclose(Probe found)
    {
        double first = Math.Clamp(2 * (found.Quantity.Error + Math.Abs(found.Quantity.Value - level)) / level, Precision, 0.1);
        for (double reach = first; found.Slack / (1 + reach) > _surelyMissed && !AreClose(found.Slack / (1 + reach), 0); reach *= 4)
        {
            Evaluate(found.Slack / (1 + reach));
        }

        for (double reach = first; found.Slack * (1 + reach) < _surelyMet; reach *= reach > 100 ? reach : 4)
        {
            Evaluate(found.Slack * (1 + reach));
        }
    }

    /// <summary>The quantity at a slack, and the logarithm of its ratio to the level.</summary>
    private readonly record struct Probe(double Slack, Estimate Quantity, double Excess);
}
