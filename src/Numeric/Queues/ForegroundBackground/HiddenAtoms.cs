namespace PsSymbolic.Numeric;

/// <summary>The atoms of an FB sojourn time that were too many to list. Evenly spaced, they make a comb that a series cannot see.</summary>
/// <param name="model">The queue.</param>
/// <param name="period">Their spacing, or 0 if there is no comb.</param>
/// <param name="mass">A bound on their whole mass.</param>
internal sealed class HiddenAtoms(ForegroundBackground model, double period, double mass)
{
    /// <summary>The mass of the atoms found at one time, with all that were not found as its error.</summary>
    public static Estimate Listed(Jumps found, double precision)
    {
        double sum = found.All.Sum(jump => jump.Atom);
        return new(sum, (sum * precision) + found.Missing, "sum over arrivals");
    }

    /// <summary>The same with less error: an atom that was not found would show in the error of a tail that knows nothing of it.</summary>
    public static Estimate AtomAt(TimeDistribution sojourn, double time, Estimate listed, CancellationToken cancellation) =>
        listed.Error <= 1e-2 * sojourn.Accuracy.Probability ? listed : listed with
        {
            Error = Math.Min(
                listed.Error, (1e-9 * listed.Value) + (2 * sojourn.ComputeTail(time, sojourn.Accuracy.Probability, 1, cancellation).Error)),
        };

    /// <summary>A bound on the ripple that the comb leaves: half the mass of a period.</summary>
    /// <param name="question">What was asked.</param>
    /// <param name="rest">The smoothed tail or density at a time, without the parts that were taken exactly.</param>
    /// <param name="exactTail">The tail of those parts.</param>
    public double Ripple(TailQuestion question, Func<bool, double, double> rest, Func<double, double> exactTail)
    {
        if (period == 0)
        {
            return 0;
        }

        // Where sizes are all atoms, the density's series has none, so the tail's fall less the density is the mass of the hidden ones.
        double time = question.Time, early = 0.92 * time, late = 1.08 * time;
        double fall = (rest(false, early) - rest(false, late)) / (late - early);
        double density = model.ServiceTimes.IsDiscrete
            ? 1.5 * Math.Abs(fall - ((rest(true, early) + (4 * rest(true, time)) + rest(true, late)) / 6))
            : Math.Abs(fall + ((exactTail(early) - exactTail(late)) / (late - early)));
        double ripple = Math.Min(mass, 0.6 * period * density);

        // The density steps at an atom by its mass times λ less the number of jobs that came, over the time, less one over the size.
        return question.Density ? ripple * 2 * (model.ArrivalRate + (1 / model.ServiceTimes.LimitedMoment(1, time))) : ripple;
    }
}
