using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The FB tail of a job of one size, by a series that is folded onto the lattice of its jumps. Where the job meets so many others that its
/// time is far narrower than it is long, the series counts from just before the bulk.
/// </summary>
internal sealed class FoldedForegroundTail(ForegroundBackground model, double service, SizedForegroundSojourn sojourn)
{
    private const double MostNodes = 4e5;

    /// <summary>The step that every other job adds a multiple of, if it adds its whole; or 0.</summary>
    public double Step { get; } = service <= model.ServiceTimes.Least ? service
        : service >= model.ServiceTimes.Greatest ? SizeLattice.Step(model.ServiceTimes)
        : 0;

    private bool IsUniform => Step > 0;

    private JobSizes Law => model.ServiceTimes;

    private bool IsLong => !Law.HasAtoms && model.ArrivalRate * service > 400;

    /// <summary>The tail at a time to a relative error, or an unknown one where the jumps lie on no known lattice.</summary>
    public Estimate At(double time, double relative, CancellationToken cancellation)
    {
        // The delay is infinitely divisible and not negative, so its lower tail is no heavier than the normal one.
        double deviation = Math.Sqrt(sojourn.ComputeVariance(cancellation).Value);
        double start = Math.Min(time, sojourn.ComputeMoment(1, cancellation).Value) - 10 * deviation - service;
        double spacing = IsUniform ? Step : IsLong ? Math.Min(service, deviation) : service;
        double advance = spacing * Math.Floor(Math.Max(0, start) / spacing), delay = time - service - advance;
        double fraction = LatticeFold.Fraction(time, spacing, service);
        delay = fraction == 0 ? Math.Round(delay / spacing) * spacing : delay;

        // Smaller jobs move each harmonic's peak by up to 2λ.
        double width = IsLong || Step == service ? 0
            : IsUniform ? SizeLattice.Width(Law, Step)
            : Math.Min(Math.PI / spacing, 3 * model.ArrivalRate);
        if (!(IsUniform || IsLong || Law.Kind == LawKind.Exact) || width * delay > 8000 || delay > 1e11 * spacing)
        {
            return Estimate.Unknown;
        }

        var queue = new CutQueue(model.Exponent, model.Boxes, service, advance);
        Saddle saddle = queue.Bound().At(delay);
        void Transform(ReadOnlySpan<Complex> s, Span<Complex> values, Span<double> errors)
        {
            for (int k = 0; k < s.Length; k++)
            {
                DelayTransform at = queue.At(s[k], saddle.Parameter, 1e-9);
                (values[k], errors[k]) = (at.Lost / s[k], at.Error / s[k].Magnitude);
            }
        }

        var series = new FoldedSeries(delay, spacing, saddle.Shift, fine: true, width, Transform);
        int least = (int)Math.Clamp(IsUniform || IsLong ? 0 : 4 * service / Law.Mean, 4, 256);
        OldSum sum = series.Converge(
            delay, value => relative * Math.Abs(value) / 2, least, band => Math.Min(1024, MostNodes / (2 * band)), cancellation);
        sum = IsUniform || IsLong ? sum : series.PastLayer(sum, delay, AtomAt(time - fraction * service, cancellation));
        double drift = model.Exponent.IdlePrecision * Math.Abs(sum.Value) * (1 - saddle.Shift * (time - service));
        return new Estimate(sum.Value, sum.Error + series.Aliasing * saddle.Bound + drift + 1e-290, "shifted Fourier series, folded");
    }

    private Estimate AtomAt(double time, CancellationToken cancellation) =>
        time < 1.5 * service ? sojourn.ComputeAtom(service, cancellation) : sojourn.ListedAtom(time);
}
