using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Finds a few forms that between them keep their digits in doubles over most of a domain. It applies <see cref="Rewrites"/> greedily,
/// and judges each by its error bound at sample points, as Herbie (Panchekha and others, 2015) does by its error. Every form checks
/// its bound when it runs, so the search decides only how fast an evaluator is.
/// </summary>
internal sealed class FormSearch
{
    private const int MostForms = 4, MostRewrites = 6, MostSteps = 20_000;

    /// <summary>What an unaccepted point costs at first. Each halving of its error takes off 1, down to a tenth of this.</summary>
    private const double Unaccepted = 200;

    /// <summary>What each step costs at each point, so that a longer form must accept more. The first form is run most.</summary>
    private const double FirstStepCost = 0.4, LaterStepCost = 0.1;

    private readonly Domain _domain;
    private readonly Standard _standard;
    private readonly Workspace _space;
    private readonly int _leastGain;

    private double _stepCost = FirstStepCost;

    // The steps that may still be interpreted, which is about half a second's worth.
    private long _work = 40_000_000;

    private FormSearch(Form given, Domain domain, Standard standard, int pointCount)
    {
        Assumptions assumptions = Assumptions.Unchecked(domain.Conditions);
        _space = new Workspace(given.Signature.IsComplex ? assumptions : assumptions.OnRealLine());
        (_domain, _standard, _leastGain) = (domain, standard, 1 + (pointCount / 100));
    }

    /// <summary>The forms, in the order to try them. The first is the given one, or a rearrangement of it.</summary>
    public static List<Form> Find(Form given, Domain domain, Standard standard, Attempt inside)
    {
        List<Form> forms = [given];
        try
        {
            using var budget = Budget.Begin(CancellationToken.None);
            List<Complex[]> points = new SamplePoints(given.Signature, domain, inside).Draw();
            new FormSearch(given, domain, standard, points.Count).Cover(forms, points);
        }
        catch (PsSymbolicException)
        {
            // The algebra cannot read the domain. What the given form leaves is done in more digits.
        }

        return forms;
    }

    private void Cover(List<Form> forms, List<Complex[]> points)
    {
        Trial first = Run(forms[0], points, null);
        if (first.Missed.Count < _leastGain || first.StepCount > MostSteps)
        {
            return;
        }

        long later = _work * 3 / 4;
        _work -= later;
        first = Keep(first, Climb(first, expands: false));
        _work += later;
        forms[0] = first.Form;
        first = _standard.IsStrict ? first : Phases(first).Aggregate(first, (best, form) => Keep(best, Run(form, points, first)));
        forms[0] = first.Form;
        _stepCost = LaterStepCost;
        for (points = first.Missed; points.Count >= _leastGain && forms.Count < MostForms;)
        {
            Trial start = Run(forms[0], points, null), best = Climb(start, expands: true);
            best = start.Form.Signature.PassesThroughComplex ? best : Keep(best, Run(start.Form.ThroughComplex(), points, start));
            if (Keep(start, best) == start)
            {
                return;
            }

            forms.Add(best.Form);
            points = best.Missed;
        }
    }

    private Trial Keep(Trial old, Trial next) => next.Missed.Count <= old.Missed.Count - _leastGain ? next : old;

    private Trial Climb(Trial start, bool expands)
    {
        Trial current = start, fewestMissed = start;
        for (int round = 0; round < MostRewrites && current.Missed.Count >= _leastGain; round++)
        {
            var rewrites = new Rewrites(current.Form, _domain, _space);
            Trial best = current;
            foreach (IEnumerable<Func<Form?>> chain in (expands ? rewrites.Expansions() : []).Concat(rewrites.Rearrangements().Chunk(1)))
            {
                Trial found = Follow(chain, current, start);
                best = found.Cost < best.Cost ? found : best;
            }

            if (best.Cost > current.Cost - (_leastGain * Unaccepted / 4))
            {
                break;
            }

            current = best;
            fewestMissed = current.Missed.Count < fewestMissed.Missed.Count ? current : fewestMissed;
        }

        return fewestMissed;
    }

    /// <summary>The best of a chain, which is followed until two links in a row bring nothing.</summary>
    private Trial Follow(IEnumerable<Func<Form?>> chain, Trial best, Trial start)
    {
        (int idle, double least) = (0, double.PositiveInfinity);
        foreach (Func<Form?> make in chain.TakeWhile(_ => idle < 2 && _work > 0))
        {
            try
            {
                Trial? next = make() is { } form ? Run(form, start.Points, start) : null;
                (least, idle) = next?.Cost < least - (Unaccepted / 4) ? (next.Cost, 0) : (least, idle + 1);
                best = next?.Cost < best.Cost ? next : best;
            }
            catch (PsSymbolicException fault)
            {
                // The algebra has used up its budget or cannot read this part, or the conjugate is zero.
                _work = fault is LimitExceededException ? 0 : _work;
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// The form with each phase that it is seen to be sensitive to: wherever the phase is large, the condition number, by differences,
    /// is twice what <see cref="Form.PhasePerCondition"/> takes it to be. That fails for a phase that cancels against another.
    /// </summary>
    private IEnumerable<Form> Phases(Trial trial)
    {
        const double Large = 2 * Form.PhasePerCondition, Turn = 1e-3;
        foreach (Expr phase in trial.Form.Parts().OfType<FunctionCall>()
            .Where(call => call.Kind is FunctionKind.Exp or FunctionKind.Sin or FunctionKind.Cos).Select(call => call.Arguments[0]).Take(4))
        {
            int count = trial.Form.Outputs.Length, seen = 0;
            Attempt attempt = Prepare(trial.Form with { Outputs = trial.Form.Outputs.Add(phase) });
            Complex[] at = new Complex[2 * (count + 1)], moved = new Complex[at.Length];
            bool IsSensitive(Complex[] point)
            {
                attempt.Try(point, at);
                double size = at[count].Magnitude;
                double[] changes = new double[count];
                if (!(size is > Large and < 1e7 && Enumerable.Range(0, count).All(k => at[count + 1 + k].Real < 1e-6 * at[k].Magnitude)))
                {
                    return true;
                }

                for (int i = 0; i < point.Length; i++)
                {
                    attempt.Try([.. point.Select((x, j) => j == i ? x * (1 + (Turn / size)) : x)], moved);
                    changes = [.. changes.Select((change, k) => change + ((moved[k] / at[k]) - 1).Magnitude)];
                }

                seen++;
                return Array.TrueForAll(changes, change => change >= 2 * Turn / Form.PhasePerCondition);
            }

            if (trial.Points.TrueForAll(IsSensitive) && seen >= 8)
            {
                yield return trial.Form with { Phase = phase };
            }
        }
    }

    private Attempt Prepare(Form form) =>
        new(ErrorAnalysis.Check(form.ToGraph(_domain, []), _domain, _standard), withErrors: true, tiers: false);

    private Trial Run(Form form, List<Complex[]> points, Trial? start)
    {
        Attempt attempt = Prepare(form);
        _work -= (long)attempt.StepCount * (points.Count + 200);
        var results = new Complex[2 * form.Outputs.Length];
        double[] logErrors = new double[points.Count];
        List<Complex[]> missed = [];
        double cost = _stepCost * attempt.StepCount * points.Count;
        for (int i = 0; i < points.Count; i++)
        {
            bool isAccepted = attempt.Try(points[i], results);
            for (int k = form.Outputs.Length; k < results.Length; k++)
            {
                logErrors[i] += Math.Log2(results[k].Real) / form.Outputs.Length;
            }

            if (!isAccepted)
            {
                double gain = start is null ? 0 : start.LogErrors[i] - logErrors[i];
                cost += double.IsFinite(gain) ? Math.Clamp(Unaccepted - gain, Unaccepted / 10, Unaccepted) : Unaccepted;
                missed.Add(points[i]);
            }
        }

        return new Trial(form, attempt.StepCount, points, missed, logErrors, cost);
    }

    private sealed record Trial(Form Form, int StepCount, List<Complex[]> Points, List<Complex[]> Missed, double[] LogErrors, double Cost);
}
