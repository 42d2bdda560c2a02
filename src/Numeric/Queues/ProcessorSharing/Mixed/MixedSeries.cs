using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The sojourn time of a random job at the times of one rung, at one resolution. Only a range of sizes is in doubt: larger
/// jobs cannot have left, and far smaller ones are sure to have. Two runs that share no node in u check each other.
/// </summary>
internal sealed class MixedSeries
{
    /// <summary>The largest size counted, over the rung's time. The cut is a jump, so it keeps its distance.</summary>
    public const double Reach = 1.6;

    private readonly SmoothPart _fine, _coarse;
    private readonly SmearedAtoms? _smeared;
    private readonly List<AtomTrain> _discrete = [];
    private readonly double _longer, _floor;

    public MixedSeries(
        SharingModel model, double rung, double aim, int level, int fineness, SecondaryAtoms secondary, CancellationToken cancellation)
    {
        JobSizes law = model.Law;
        bool tight = aim < 2e-9;
        BromwichLine line = BromwichLine.For(rung, aim, aim < 2e-11 ? 8 : tight && !model.IsExponential ? 6 : 4);
        SpectralFilter filter = line.FilterFor(rung, (Reach - 1) * rung).DoubledTimes(level);
        (Terms, CutOff) = (filter.Count, line.Spacing * filter.Count / 2);

        // What the further terms of a higher level add is small, so the grid need not follow them as closely.
        double radians = Math.Min(1.4, (aim < 2e-11 ? 0.35 : tight ? 0.55 : aim < 2e-6 ? 0.85 : 1.2) * Math.Pow(1.3, level));
        var resolution = new SizeResolution(tight ? 5.8 : 3.7, Math.Min(35, line.Damping + 7), radians, fineness);
        var transform = new MixedTransform(model, line, Terms, rung);
        Complex[] fine = new Complex[Terms], coarse = new Complex[Terms];
        double top = Math.Min(Reach * rung, law.Greatest * (1 + 4 * Estimate.Epsilon)), bottom = top, fineMass = 0, coarseMass = 0;
        double earliest = rung / Ladder<MixedSeries>.Ratio;

        // Early on, when few jobs can have left at all, what is left out must be small beside those.
        double negligible = aim / 100 * Math.Clamp(10 * (1 - law.Tail(top)), 1e-15, 1);
        for (; bottom >= law.Least && Lingers(model, bottom, earliest) > negligible; bottom /= 2)
        {
            if (!SizeGrid.IsEmpty(law, bottom))
            {
                fineMass += transform.Add(bottom, resolution, coarse: false, fine, cancellation);
                coarseMass += transform.Add(bottom, resolution, coarse: true, coarse, cancellation);
            }
        }

        _longer = law.Tail(top);
        _floor = (bottom < law.Least ? 0 : Lingers(model, bottom, earliest)) + Math.Exp(-line.Damping) * fineMass;
        _smeared = bottom < top ? SmearedAtoms.Try(model, bottom, top, rung, aim) : null;
        foreach (WeightedPoint atom in _smeared is null ? model.Atoms : [])
        {
            if (atom.Position > bottom && atom.Position <= top && model.PrincipalAtoms(atom.Position, atom.Weight) is var train
                && train.Mass > aim / 50)
            {
                _discrete.Add(train);
            }
        }

        _floor += secondary.IsListed ? secondary.AddTo(_discrete, aim / 50) + secondary.Error : 0;
        double width = 10 * radians / CutOff / fineness;
        _fine = Part(fine, fineMass, width / SizeResolution.Coarsening);
        _coarse = Part(coarse, coarseMass, width);

        SmoothPart Part(Complex[] values, double mass, double stretch)
        {
            var errors = new double[values.Length];
            for (int k = 0; k < errors.Length; k++)
            {
                errors[k] = 4 * law.Precision * (values[k].Size + 0.1 * mass);
            }

            return new SmoothPart(line, filter, values, errors, mass, [.. _discrete, .. _smeared?.Trains(stretch, rung) ?? []]);
        }
    }

    public int Terms { get; }

    public double CutOff { get; }

    /// <summary>A curve at a time of the rung, and the parts of its error that more terms or finer sizes would lower.</summary>
    public (Estimate Value, double Truncation, double Discretisation) At(Curve curve, double time)
    {
        OldSum fine = _fine.At(curve, time), coarse = _coarse.At(curve, time);
        double known = _smeared?.At(curve, time) ?? 0;
        for (int i = 0; i < _discrete.Count && curve == Curve.Tail; i++)
        {
            known += _discrete[i].MassAfter(time);
        }

        // The difference could pass through zero by chance; it is unlikely to do so at two times.
        double nearby = time - 1 / CutOff;
        double doubt =
            Math.Max(Math.Abs(fine.Value - coarse.Value), Math.Abs(_fine.At(curve, nearby).Value - _coarse.At(curve, nearby).Value));
        double error =
            fine.Error + 2 * doubt + 1e-13 * known + (curve == Curve.Tail ? _floor + 4 * Estimate.Epsilon * _longer : 40 * _floor / time);
        double value = fine.Value + known + (curve == Curve.Tail ? _longer : 0);
        return (new Estimate(value, error, "mixed Fourier series"), fine.Truncation, 2 * doubt);
    }

    /// <summary>A bound on the density without the principal atoms.</summary>
    public double SmoothDensity(double time) => _fine.DensityBound(time);

    // A bound on the chance that a job needs at most `service` and is still there at `time`.
    private static double Lingers(SharingModel model, double service, double time)
    {
        double share = Math.Max(1 - model.Law.Tail(service), Estimate.Epsilon);
        if (model.IsStationary)
        {
            // Markov's inequality at the best order, from E Vᵏ ≤ k! (u/(1 − ρ))ᵏ.
            double x = time * model.Exponent.Idle / service;
            return x < 2 ? share : share * Math.Min(1, 3 * Math.Sqrt(x) * Math.Exp(-x));
        }

        // Chernoff's bound on the busy period that n + 1 jobs start, with every size cut at u.
        double load = model.LoadBelow(service), y = Math.Min(1, (1 - load) / 2);
        return load >= 1 ? share : share * Math.Min(1, Math.Exp(y * (model.Found + 1) - time / service * (y - load * (Math.Exp(y) - 1))));
    }
}
