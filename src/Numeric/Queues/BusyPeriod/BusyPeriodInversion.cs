using System.Numerics;
using static PsSymbolic.Numeric.TimeDistribution;

namespace PsSymbolic.Numeric;

/// <summary>
/// The busy period's distribution from its transform π. A period of one job has the transform β(s + λ) and carries the size law's
/// sharpest features, so for a law that has any it is taken out of π and added back exactly. So are the heavier atoms
/// near the time asked for, unless they lie on a lattice.
/// </summary>
internal sealed class BusyPeriodInversion(LaplaceExponent exponent)
{
    private const double Never = double.PositiveInfinity;

    private readonly JobSizes law = exponent.ServiceTimes;
    private readonly double rate = exponent.ArrivalRate;

    private BusyPeriodAtoms Several => field ??= new BusyPeriodAtoms(law, rate);

    /// <summary>Chernoff's bound in the parameter q = Φ(s), where π(s) = β(q).</summary>
    private TailBound Chernoff => field ??= new TailBound(
        q => law.Transform(q) is var value ? (exponent.At(q, value).Real, -value.Complement.Real) : default,
        q => Relaxation.Converges(exponent, q),
        law.Abscissa,
        64 * law.Mean / exponent.Idle);

    public Estimate Tail(double time, double absolute, double relative, CancellationToken cancellation)
    {
        if (time == 0 || time < 1e-30 * law.Mean)
        {
            return new Estimate(law.Tail(time), rate * time + Estimate.Epsilon, "exact");
        }

        // At a light load each jump of the tail dwarfs all later ones, which no inversion can keep apart.
        if (law.Least == law.Greatest && exponent.Load < 0.1 && time < 1e6 * law.Mean)
        {
            return BusyPeriodAtoms.Beyond(LatticeFold.Steps(time, law.Mean), exponent.Load);
        }

        bool splits = (law.Kind == LawKind.Steps || law.Knots.Length > 1) && Kinks.SpacingOf(law, Never, time) is null;

        // On a lattice too fine to fold onto, the series smooths the tail's steps. Midway along a step that changes it least.
        double step = splits ? FineStep(time) ?? 0 : 0;
        time = step > 0 ? (LatticeFold.Steps(time, step) + 0.5) * step : time;
        WeightedPoint[] near = splits && law.HasAtoms ? Near(time) : [];
        Estimate tail = Invert(time, BromwichLine.For(time, absolute / 10), absolute, 0, 1, step, s =>
        {
            ExponentRoot root = exponent.Root(s);
            Complex gap = root.Transform.Complement, single = splits ? law.Transform(s + rate).Value : 0;
            foreach ((double length, double mass) in near)
            {
                single += mass * Complex.Exp(-s * length);
            }

            return ((gap + single) / s, (Precision(root.Slope) * gap.Magnitude + (splits ? law.Precision : 0)) / s.Magnitude);
        }, cancellation);
        double passed = near.Where(atom => atom.Position < time || Coincide(atom.Position, time)).Sum(atom => atom.Weight);
        tail = splits ? tail with { Value = tail.Value - SingleJobs(time) - passed, Error = tail.Error + 8 * law.Precision } : tail;
        bool wantsDigits = relative < 1 && tail.Error > relative * tail.Value && exponent.Load < 1 && law.Abscissa < 0;
        return wantsDigits ? Estimate.Better(tail, FarTail(time, relative, cancellation)) : tail;
    }

    public Estimate Density(double time, double absolute, CancellationToken cancellation)
    {
        double single = law.Density(time) * Math.Exp(-rate * time);
        if (law.IsDiscrete || time == 0 || double.IsInfinity(single))
        {
            return new Estimate(single, double.IsFinite(single) ? single * law.Precision : 0, "exact");
        }

        // Early on, a second job must both come and be small.
        double small = Math.Max(1 - law.Tail(time), time * law.Density(time)), second = 10 * rate * small * small;
        if (small < 1e-3 && second < absolute / 10)
        {
            return new Estimate(single, second + single * (law.Precision + rate * time * Estimate.Epsilon), "periods of one job");
        }

        // What is left has the density of two or more jobs, not all of which have an atom's size. Kendall's identity bounds it by about λ.
        Estimate rest = Invert(time, BromwichLine.For(time, absolute / (10 * rate)), absolute, 0, rate, 0, s =>
        {
            ExponentRoot root = exponent.Root(s);
            Complex several = law.Transform(s + rate).Complement - root.Transform.Complement - (law.HasAtoms ? SeveralAtoms(s) : 0);
            return (several, 2 * Precision(root.Slope) * root.Transform.Complement.Magnitude + 2 * law.Precision);
        }, cancellation);
        return rest with { Value = rest.Value + single, Error = rest.Error + single * (law.Precision + rate * time * Estimate.Epsilon) };
    }

    /// <summary>The fall of the tail at a time, where it stands out from the tail's error.</summary>
    public Estimate Atom(double time, double absolute, CancellationToken cancellation)
    {
        double? spacing = Kinks.SpacingOf(law, Never, time) ?? FineStep(time);
        bool offLattice = spacing is double step && !Coincide(Math.Round(time / step) * step, time);
        if (!law.HasAtoms || offLattice || time == 0)
        {
            return Estimate.Exact(0);
        }

        Estimate after = Tail(time, absolute, 1, cancellation);
        if (spacing is null)
        {
            // The tail's error counts any jump that was not taken out of it.
            List<WeightedPoint> single = [];
            law.HeavyAtoms(time * (1 + 1e-9), 0, single);
            double known = single.Where(atom => Coincide(atom.Position, time)).Sum(atom => atom.Weight) * Math.Exp(-rate * time)
                + Near(time).Where(atom => Coincide(atom.Position, time)).Sum(atom => atom.Weight);
            return after with { Value = known, Error = 2 * after.Error };
        }

        Estimate before = Tail(time * (1 - 64 * Estimate.Epsilon), absolute, 1, cancellation);
        double fall = before.Value - after.Value, error = before.Error + after.Error;
        return after with { Value = fall > error ? fall : 0, Error = fall > error ? error : 2 * error };
    }

    /// <summary>The place of the heaviest known atom strictly between two times, or of a lattice point halfway.</summary>
    public double? AtomBetween(double from, double to)
    {
        bool Inside(double time) => time > from && time < to && !Coincide(time, from) && !Coincide(time, to);
        if ((Kinks.SpacingOf(law, Never, to) ?? FineStep(to)) is double spacing)
        {
            return Math.Round((from + to) / 2 / spacing) * spacing is double point && Inside(point) ? point : null;
        }

        List<WeightedPoint> known = [];
        law.HeavyAtoms(to, 1e-7, known);
        return known.Concat(Several.Between(from, to)).Where(atom => Inside(atom.Position)).OrderByDescending(atom => atom.Weight)
            .Select(atom => (double?)atom.Position).FirstOrDefault();
    }

    private double? FineStep(double time) => law.IsDiscrete ? Kinks.SpacingOf(law, Never, time, Kinks.FinestSteps) : null;

    private WeightedPoint[] Near(double time) => Several.Between(0.9 * time, 1.1 * time);

    private double Precision(Complex slope) => 4 * Estimate.Epsilon + law.Precision * (1 + Math.Min(exponent.Load, 1) / slope.Magnitude);

    /// <summary>∫ exp(−λx) dB(x) up to the time: the chance that the period is one job and has ended.</summary>
    private double SingleJobs(double time)
    {
        var rule = new List<WeightedPoint>();
        law.Quadrature(0, Math.Min(time * (1 + 16 * Estimate.Epsilon), 45 / rate), 2 / rate, rule);
        return rule.Sum(point => point.Weight * Math.Exp(-rate * point.Position));
    }

    /// <summary>
    /// The transform of the periods of two or more jobs whose sizes are all atoms. It solves π's equation with the atoms alone.
    /// </summary>
    private Complex SeveralAtoms(Complex s)
    {
        Complex busy = 0, single = 0;
        for (int iteration = 0; iteration < 200; iteration++)
        {
            Complex value = 0, slope = 1;
            foreach ((double size, double mass) in law.Atoms.Span)
            {
                Complex term = mass * Complex.Exp(-(s + rate * (1 - busy)) * size);
                (value, slope) = (value + term, slope - rate * size * term);
            }

            single = iteration == 0 ? value : single;
            Complex next = busy - (busy - value) / slope;
            if ((next - busy).Magnitude <= 1e-12)
            {
                return next - single;
            }

            busy = next.Magnitude < 1 ? next : value;
        }

        throw new NotComputableException("The busy-period equation of this size law's atoms could not be solved to working accuracy.");
    }

    /// <summary>The tail on a line moved left to where Chernoff's bound π(s) exp(st) is least, which keeps its digits.</summary>
    private Estimate FarTail(double time, double relative, CancellationToken cancellation)
    {
        (double shift, double saddle, double bound) = Chernoff.At(time);
        if (shift * time > -1)
        {
            return Estimate.Unknown;
        }

        if (bound < 1e-295)
        {
            return new Estimate(0, 1e-295, "Chernoff bound");
        }

        return Invert(time, BromwichLine.For(time, 1e-5 * relative, shift: shift), 0, relative, bound, 0, s =>
        {
            (Complex gap, Complex slope) = GapRightOf(saddle, s);
            return (gap / s, Precision(slope) * (1 - shift * law.Mean) * gap.Magnitude / s.Magnitude);
        }, cancellation);
    }

    /// <summary>
    /// 1 − π(s) left of the imaginary axis. ψ(q) = s has one root right of the saddle, and q → s + λ(1 − β(q)) draws toward it.
    /// </summary>
    private (Complex Gap, Complex Slope) GapRightOf(double saddle, Complex s)
    {
        Complex q = s + rate;
        for (int iteration = 0; iteration < 2000; iteration++)
        {
            TransformValue value = law.Transform(q);
            Complex slope = exponent.Slope(value), step = (exponent.At(q, value) - s) / slope;
            if (step.Magnitude <= 1e-9 * Math.Min((q - saddle).Magnitude, 1 / law.Mean) + 8 * Estimate.Epsilon * q.Magnitude)
            {
                return (value.Complement - (law.Mean - value.Slope) * step, slope);
            }

            q = (q - step).Real > saddle ? q - step : s + rate * value.Complement;
        }

        throw new NotComputableException("The busy-period equation of this size law could not be solved this far into the tail.");
    }

    private Estimate Invert(
        double time,
        BromwichLine line,
        double absolute,
        double relative,
        double bound,
        double smoothedStep,
        Func<Complex, (Complex Value, double Error)> transform,
        CancellationToken cancellation)
    {
        var work = new WorkMeter(cancellation);
        var inversion = new KinkedInversion(
            s =>
            {
                work.Spend(law.Kind == LawKind.Exact ? 1000 : 25_000);
                (Complex value, double error) = transform(s);
                return smoothedStep > 0 ? [new(value, error), new(value * s * s * (smoothedStep * smoothedStep), 0)] : [new(value, error)];
            },
            smoothedStep > 0 ? 2 : 1,
            sums => sums[0].Error / (0.8 * Math.Max(Math.Max(absolute, relative * sums[0].Value), 1e-300)),
            work);

        // A ripple is a share of the busy periods still running, and the shifted line sees only those.
        TimeRipple[] ripples = [.. Roughness.OfSums(law, time, Math.Max(absolute / bound, relative))
            .Select(ripple => ripple with { Amplitude = ripple.Amplitude * bound })];
        var roughness = new Roughness(Kinks.SpacingOf(law, Never, time), ripples);
        Estimate[] found = inversion.Invert(line, time, roughness) ?? throw WorkMeter.Refusal();

        // The midpoint rule is off by a 24th of the second difference.
        double smoothing = smoothedStep > 0 ? (Math.Abs(found[1].Value) + found[1].Error) / 8 : 0;
        return found[0] with { Error = found[0].Error + smoothing + Math.Exp(-line.Damping) * bound };
    }
}
