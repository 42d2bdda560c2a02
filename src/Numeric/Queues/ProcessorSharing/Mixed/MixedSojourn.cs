using System.Collections.Concurrent;

namespace PsSymbolic.Numeric;

/// <summary>The processor-sharing sojourn time of a random job, for any size law.</summary>
internal sealed class MixedSojourn(SharingModel model, Accuracy accuracy) : TimeDistribution(accuracy)
{
    // The work grows as the square of the terms; this is a few seconds.
    private const int MostTerms = 2100;

    // So few sizes can each have a series of their own, which follows kinks more cheaply.
    private const int FewSizes = 6;

    private readonly Ladder<Rung> _rungs = new(model.Exponent.MeanService);
    private readonly Ladder<SecondaryAtoms> _secondary = new(model.Exponent.MeanService);

    internal override double Least => model.Law.Least;

    internal override double Scale => model.TypicalTime(model.Exponent.MeanService);

    private SizedSojourn[] Jobs => field ??= Array.ConvertAll(model.Atoms, atom => new SizedSojourn(model, atom.Position, Accuracy));

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        new SojournMoments(model, Accuracy.Moment).Moment(order, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) =>
        new SojournMoments(model, Accuracy.Moment).Variance(cancellation);

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        if (time <= Least || Coincide(time, Least))
        {
            double first = AtomAt(time, SecondaryAtoms.None);
            return new Estimate(1 - first, first > 0 ? 16 * Estimate.Epsilon : 0, "exact");
        }

        Estimate tail = Converge(Curve.Tail, time, absolute, cancellation);
        if (Misses(tail, absolute, relative) && tail.Value < 1e-5 && model.Law.Kind == LawKind.Exact && model.Exponent.Load < 1)
        {
            double goal = Math.Min(1e-4, Math.Min(relative, absolute / Math.Abs(tail.Value)));
            tail = Estimate.Better(tail, new MixedFarTail(model, Accuracy, time, cancellation).Run(goal));
        }

        return model.WithLoadRounding(tail);
    }

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation)
    {
        if (time > 0)
        {
            return Converge(Curve.Density, time, 20 * Accuracy.Probability / Scale, cancellation);
        }

        // A vanishing job takes k times its size when it finds k − 1 others: Σ (1 − ρ)ρᵏ⁻¹/k of the size law's density.
        double load = model.Exponent.Load;
        double idle = model.Exponent.Idle;
        double share = model.IsStationary ? idle * Elementary.LogOnePlus(load / idle) / load : 1 / (model.Found + 1.0);
        double density = share * model.Law.Density(0);
        return new Estimate(density, double.IsFinite(density) ? 4 * density * (model.Law.Precision + model.IdlePrecision) : 0, "exact");
    }

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation)
    {
        if (!model.Law.HasAtoms || time == 0)
        {
            return base.ComputeAtom(time, cancellation);
        }

        // An atom that was not listed is a jump that the tail's error has had to cover, from its middle.
        SecondaryAtoms secondary = Secondary(time, cancellation);
        double mass = AtomAt(time, secondary);
        bool listed = secondary.IsListed && model.Atoms.Length > 0;
        double unlisted = listed ? secondary.Error : 2 * Converge(Curve.Tail, time, Accuracy.Probability / 2, cancellation).Error;
        return new Estimate(mass, mass * (1e-12 + model.IdlePrecision) + unlisted, "atom series");
    }

    internal override double? AtomBetween(double from, double to)
    {
        WeightedPoint heaviest =
            model.Atoms.Length == 0 || to > 1.2 * from ? default : Secondary(to, default).HeaviestBetween(from, to);
        foreach (WeightedPoint atom in model.Atoms.AsSpan(0, WeightedPoint.CountBelow(model.Atoms, to)))
        {
            if (atom.Weight > heaviest.Weight && new AtomTrain(atom.Position, 1, 1).FirstBetween(from, to).Weight > 0)
            {
                WeightedPoint first = model.PrincipalAtoms(atom.Position, atom.Weight).FirstBetween(from, to);
                heaviest = first.Weight > heaviest.Weight ? first : heaviest;
            }
        }

        return heaviest.Weight > 0 ? heaviest.Position : null;
    }

    private double AtomAt(double time, SecondaryAtoms secondary)
    {
        double mass = secondary.MassAt(time);
        foreach (WeightedPoint atom in model.Atoms)
        {
            if (new AtomTrain(atom.Position, 1, 1).MassAt(time) > 0)
            {
                mass += model.PrincipalAtoms(atom.Position, atom.Weight).MassAt(time);
            }
        }

        return mass;
    }

    private SecondaryAtoms Secondary(double time, CancellationToken cancellation) =>
        _secondary.At(time, top => SecondaryAtoms.Of(model, model.Atoms, MixedSeries.Reach * top, cancellation));

    // Listing the secondary atoms can cost more than all the rest, so a tail first tries to do without.
    private Estimate Converge(Curve curve, double time, double tolerance, CancellationToken cancellation)
    {
        if (model.Atoms.Length == 0)
        {
            return Converge(curve, time, tolerance, SecondaryAtoms.None, MostTerms, cancellation);
        }

        Estimate first = curve == Curve.Tail
            ? Converge(curve, time, tolerance, SecondaryAtoms.Unlisted, MostTerms / 8, cancellation)
            : Estimate.Unknown;
        if (first.Error <= tolerance)
        {
            return first;
        }

        bool few = model.Law.IsDiscrete && model.Atoms.Length <= FewSizes && model.Atoms.Sum(atom => atom.Weight) > 1 - 1e-12;
        Estimate second = Converge(curve, time, tolerance, Secondary(time, cancellation), few ? MostTerms / 4 : MostTerms, cancellation);
        return few && second.Error > (curve == Curve.Tail ? 1 : 10) * tolerance
            ? Estimate.Better(second, AtomByAtom(curve, time, tolerance, cancellation))
            : second;
    }

    private Estimate AtomByAtom(Curve curve, double time, double tolerance, CancellationToken cancellation)
    {
        double value = 0, error = 0;
        for (int i = 0; i < Jobs.Length; i++)
        {
            double weight = model.Atoms[i].Weight;
            Estimate part = time < Jobs[i].Least && !Coincide(time, Jobs[i].Least) ? new Estimate(curve == Curve.Tail ? 1 : 0, 0, "")
                : curve == Curve.Tail ? Jobs[i].ComputeTail(time, tolerance * (0.5 + 0.5 / (weight * Jobs.Length)), 1, cancellation)
                : Jobs[i].ComputeDensity(time, cancellation);
            (value, error) = (value + weight * part.Value, error + weight * (part.Error + 4 * Estimate.Epsilon * Math.Abs(part.Value)));
        }

        return new Estimate(value, error, "Fourier series of each size");
    }

    private Estimate Converge(
        Curve curve, double time, double tolerance, SecondaryAtoms secondary, int mostTerms, CancellationToken cancellation)
    {
        // The tail and the density share their series, and so do all tolerances in a decade.
        Rung rung = _rungs.At(time, top => new Rung(top));
        int digits = (int)Math.Clamp(Math.Ceiling(0.6 - Math.Log10(curve == Curve.Tail ? tolerance : Accuracy.Probability)), 3, 13);
        Estimate best = Estimate.Unknown;
        for (int level = 0, fineness = 1; ;)
        {
            MixedSeries series = rung.Series.GetOrAdd(
                ((digits * 16 + level) * 16 + fineness) * (secondary.IsListed ? 1 : -1),
                _ => new MixedSeries(model, rung.Time, Math.Pow(10, -digits), level, fineness, secondary, cancellation));
            (Estimate value, double truncation, double discretisation) = series.At(curve, time);
            var query = new RippleQuery(curve, time, time, series.CutOff, series.SmoothDensity(time), secondary, secondary.IsListed);
            (double ripple, double frequency) = model.Ripples.Unseen(query);
            value = value with { Error = value.Error + ripple };

            // A finer series sees more, so where two disagree it is the one to believe.
            best = Math.Abs(value.Value - best.Value) > value.Error + best.Error ? value : Estimate.Better(best, value);
            double reducible = truncation + (frequency * series.Terms < mostTerms * series.CutOff ? ripple : 0);
            double room = (curve == Curve.Tail ? mostTerms : mostTerms / 4.0) / (series.Terms * Math.Sqrt(fineness));
            if (best.Error > tolerance && reducible > Math.Max(discretisation, value.Error / 5) && room >= 2)
            {
                level++;
            }
            else if (best.Error > tolerance && discretisation > value.Error / 3 && fineness < 4 && room >= 1.5)
            {
                fineness *= 2;
            }
            else
            {
                return best;
            }
        }
    }

    private sealed record Rung(double Time)
    {
        /// <summary>By digits, level, fineness and whether the secondary atoms are taken out.</summary>
        public ConcurrentDictionary<int, MixedSeries> Series { get; } = new();
    }
}
