using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The ripple that a job's own multiples leave at a time, which a series that stops below their frequency misses.</summary>
internal sealed class OwnRipple(SizedRoutes routes)
{
    private SharingModel Model => routes.Model;

    /// <summary>Whether smaller jobs are likely to come and go. They stretch the period, so lower frequencies count too.</summary>
    public bool IsStretched => Model.ArrivalRate * routes.Time * (1 - Model.Law.Tail(routes.Service * (1 - 1e-12))) >= 0.5;

    /// <summary>Its size, if the series stops at <paramref name="cutOff"/> on a line with the given shift.</summary>
    public double Above(double cutOff, SourceKind kind, double shift)
    {
        (double u, double time, int found) = (routes.Service, routes.Time, Model.Found);
        double highest = 2 * Math.PI / u, worst = 0;
        if (cutOff >= 2 * highest || routes.Advance > 0)
        {
            return 0;
        }

        SplitSources splits = routes.Sources.For(kind, 0, 0, routes.Cancellation);
        double spare = 1 - Model.ArrivalRate * Model.Law.PartialMoment(1, u * (1 - 1e-12));
        double lowest = Math.Max(cutOff, highest * spare);
        int probes = IsStretched && lowest < highest ? 6 : 1;
        for (int i = 0; i < probes; i++)
        {
            double frequency = highest * Math.Pow(lowest / highest, i / 5.0);
            long k = (long)Math.Min(1e18, Math.Max(1, time * frequency / (2 * Math.PI) - 1));
            if (!Model.IsStationary && i > 0 && (k > found + 2 || spare <= 0))
            {
                // Only the jobs found add whole periods, and none is left once the smaller jobs alone overload the server.
                continue;
            }

            if (found > 0 && (double)k * Math.Min(k, found) > SizedTransform.MostProducts)
            {
                return Math.Max(routes.Principal.Mass * 1e3, 1e-300) * Math.Exp(-Math.Max(0, time / routes.Principal.Position - 1) * 10);
            }

            // Left of the size law's poles the rightmost root is no longer the one that follows s, and the terms lose their meaning.
            var s = new Complex(Math.Max(shift, 0.8 * Model.Law.Abscissa) + 1 / time, frequency);
            double size = splits.At(routes.Transform.Terms(k - 1, k), s).Value.Magnitude * Math.Exp((shift + 1 / time) * (time - k * u));
            double bound = found == 0 && k >= 4 ? OfPole(splits, frequency) : double.PositiveInfinity;
            worst = Math.Max(worst, double.IsNaN(size) ? 0 : size > bound ? bound : size);
        }

        return (routes.Curve == Curve.Tail ? 4 : 8 * Math.PI / u) * worst;
    }

    // A pole of the transform lies where one term's ratio to the last is 1. Its distance from the axis, to first order, gives the decay.
    private double OfPole(SplitSources splits, double frequency)
    {
        var s = new Complex(1 / routes.Time, frequency);
        double first = splits.At(routes.Transform.Terms(0, 1), s).Value.Magnitude;
        (Complex second, double error) = splits.At(routes.Transform.Terms(1, 2), s);
        Complex stretch = 1 / Model.Exponent.Root(s).Slope;
        double periods = routes.Time / (routes.Service * (stretch.Magnitude + (stretch - 1).Magnitude));
        return first * Math.Exp(1 + 0.9 * (periods - 1) * Math.Log((second.Magnitude + error) / first));
    }
}
