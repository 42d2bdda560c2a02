using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// A small tail to relative accuracy. The line of the inversion moves left to the saddle point of v(s) exp(st), where the
/// terms are no larger than Chernoff's bound, which is close to the tail itself.
/// </summary>
/// <param name="routes">The job and the time.</param>
/// <param name="relative">The relative error to stay under.</param>
/// <param name="quick">Whether to give up where the jumps still matter and would take very many terms.</param>
internal sealed class FarTail(SizedRoutes routes, double relative, bool quick)
{
    private const double Damping = 32;
    private const double Smallest = 1e-300;
    private const int MostTerms = 1 << 18;

    public Estimate Run()
    {
        (double bound, double shift) = Saddle();
        SeriesTask task = Task() with
        {
            Relative = relative / 8,
            Envelope = (bound, shift),
            Damping = Damping,
            MostTerms = routes.Advance > 0 || routes.Time < 1.5 * routes.Service ? 1 << 14 : 2048,
        };
        double perTime = task.Curve == Curve.Tail ? 1 : -shift + 1 / routes.Service;
        if (shift == 0 || bound < Smallest)
        {
            return bound < Smallest ? new Estimate(0, Smallest * perTime, "Chernoff bound") : SizedRoutes.Unknown;
        }

        double ripple = routes.OwnRipple(routes.Sources.Preferred, 50 / task.Time, shift), harmonic = 4 * Math.PI / routes.Service;
        SizedSeries series =
            Converge(ripple > 1e-4 * relative * bound * perTime && harmonic * task.Time < 1000 ? task with { Frequency = harmonic } : task);
        Estimate result = series.Result();
        result = result with { Error = result.Error + (series.CutOff < 0.97 * harmonic ? ripple : 0) };
        if (!quick && result.Error > relative * result.Value && task.Time == routes.Time)
        {
            result = SizedRoutes.Better(result, BetweenJumps(task));
        }

        return result with { Method = "shifted Fourier series" };
    }

    // Soon after the least time, counting from there spares the terms that would only carry the delay.
    private SeriesTask Task()
    {
        SeriesTask whole = routes.WholeTask(0);
        double u = routes.Service;
        return routes.Advance > 0 || routes.Time > 1.5 * u || routes.Time < 1.000001 * u
            ? whole
            : whole with { Part = routes.Transform.Whole(u), Time = routes.Time - u, Atoms = [new(0, routes.Principal.MassAt(u), 0)] };
    }

    private SizedSeries Converge(SeriesTask task) =>
        SizedSeries.Converge(task, routes.Sources, routes.Sources.PreferredAt(task.Envelope.Shift), routes.Cancellation);

    // Between two multiples of u the curve is analytic. So resolve them, and reach a time close to one from further inside.
    private Estimate BetweenJumps(SeriesTask task)
    {
        double u = routes.Service, time = routes.Time, start = AtomTrain.CountBy(time, u) * u;

        // Extrapolation magnifies round-off, which a longer period lowers. After only a few jumps there are terms to spare for it.
        task = time < 12 * u ? task with { Stretch = 16 } : task;
        double reach = 25 * task.Stretch * time / MostTerms, distance = Math.Min(time - start, start + u - time);
        if (reach > 6 * u)
        {
            return SizedRoutes.Unknown;
        }

        SizedSeries series = Converge(task with { Distance = Math.Max(distance, reach), MostTerms = MostTerms + MostTerms / 4 });
        return distance >= reach || reach > u / 9 ? series.Result()
            : time - start < u / 2 ? series.Result(Extrapolation.To(time, series.Smooth, start + reach, reach))
            : series.Result(Extrapolation.To(time, series.Smooth, start + u - reach, -reach));
    }

    // ln v(s) + st is convex down to the first pole of v. Walk left by steps too short to pass it: under the reciprocal of
    // the tilted mean, or of the tilted deviation while the size law's own transform is far from its singularity.
    private (double Bound, double Shift) Saddle()
    {
        double time = routes.Time, nudge = 0.01 / time, abscissa = routes.Model.Law.Abscissa;
        TransformPart tilted = routes.Transform.Whole(time);
        Complex At(double s)
        {
            (Complex value, double error) =
                routes.Sources.For(routes.Sources.PreferredAt(s), 0, 0, routes.Cancellation).At(tilted, new(s, nudge));
            return error <= 1e-3 * value.Size ? value : Complex.NaN;
        }

        // A small imaginary part gives the derivative too: the phase is the nudge times t less the tilted mean.
        double shift = 0, bound = 1, mean = Math.Max(routes.Service, time - At(0).Phase / nudge), step = 0.3 / mean;
        for (int i = 0; i < 5000 && bound >= Smallest && step * time > 1e-3; i++)
        {
            Complex value = At(shift - step);
            double size = value.Magnitude, next = time - value.Phase / nudge;
            if (!(size < bound && value.Real > 0.9 * size && (i == 0 || next >= mean * (1 - 1e-6))))
            {
                step /= size == 0 ? 1 : 2;
                bound = size == 0 ? 0 : bound;
                continue;
            }

            double variance = Math.Max((next - mean) / step, 0);
            (shift, bound, mean) = (shift - step, size, next);
            if (time - mean < Math.Sqrt(variance))
            {
                break;
            }

            double room = shift > abscissa && double.IsFinite(abscissa) ? 0.3 * (shift - abscissa) : 0;
            step = Math.Max(0.5 / mean, i == 0 ? 0 : Math.Min(0.3 / Math.Sqrt(variance), room));
        }

        return (1.01 * bound, shift);
    }
}
