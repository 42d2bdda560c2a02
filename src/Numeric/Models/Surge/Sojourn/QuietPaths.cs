using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The paths on which the number of others stays at n for the whole of a time t, or all but an instant. They put an atom and a jump
/// of the density at t/(n + 1) in the law of the service gained, and a Fourier series converges slowly unless these are taken out.
/// </summary>
internal sealed class QuietPaths
{
    private readonly SurgeQueueLength _found;
    private readonly FollowedJob _job;
    private readonly double _time, _arrivals, _services, _pairs, _error;
    private readonly (double Arrival, double Service) _first, _last;

    /// <summary>The paths up to a time. Once they have passed up <paramref name="mostEvents"/>, they are not followed further.</summary>
    public QuietPaths(FollowedJob job, double time, double mostEvents)
    {
        (_found, _job, _time) = (job.Found, job, time);
        double start = _found.Time;
        RateSpan span = job.Model.RatesAt(start);
        _first = _last = (span.Arrival.At(start), span.Service.At(start));
        for (double clock = start, passed = 0; passed < time && Events(_found.Lowest) < mostEvents;)
        {
            span = job.Model.RatesAt(clock);
            double length = Math.Min(time, span.End - start) - passed, end = Math.Clamp(start + time, clock, span.End);
            (Chebyshev arrival, Chebyshev service) = span.On(clock, end);
            _arrivals += length * arrival.Mean;
            _services += length * service.Mean;
            _pairs += length * (arrival.Degree * service.Degree == 0 ? arrival.Mean * service.Mean : MeanProduct(arrival, service));
            _error += span.Miscount(clock, end) + 8 * Estimate.Epsilon * (_arrivals + _services);
            _last = (arrival.Last, service.Last);
            (clock, passed) = (span.End, span.End - start);
        }
    }

    /// <summary>The mean number of arrivals and departures that a path with so many others passes up.</summary>
    public double Events(int others) => _arrivals + _services * _job.OthersShare(others);

    /// <summary>The probability that the job finds so many others, and that none comes or goes.</summary>
    public Estimate Atom(int others)
    {
        double quiet = Math.Exp(-Events(others)), value = _found.Share(others) * quiet;
        return new Estimate(value, value * (_error + 4 * Estimate.Epsilon) + quiet * _found.Distance, "no arrival or departure");
    }

    /// <summary>
    /// What these paths would add to P(Y &lt; size) if the series had no filter, and their part of its change from the level below: for
    /// the atoms alone, and for the atoms with the jumps of the density.
    /// </summary>
    public (Correction Atoms, Correction Both) Correct(ServiceSeries series, int level)
    {
        int count = ServiceSeries.CountAt(level);
        double size = _job.Size, period = series.Line.Period;
        Complex[]? atoms = null, jumps = null;
        double exactAtoms = 0, exactJumps = 0, mass = 0, slope = 0, offset = series.Offset;
        for (int others = Math.Max(0, _found.Lowest - 1); others <= _found.Lowest + _found.Probabilities.Length; others++)
        {
            double place = _time / (others + 1), damped = Math.Exp(series.Line.Abscissa * (size - place));
            double atom = Atom(others).Value, jump = DensityJump(others);
            if ((atom + Math.Abs(jump) * size) * damped <= series.Negligible || Math.Abs(size - place) >= period)
            {
                continue;
            }

            bool isBelow = place < size && !TimeDistribution.Coincide(place, size);
            exactAtoms += atom * ((isBelow ? 1 : 0) - offset);

            // A jump of the density is a ramp in the distribution function, which the series also picks up in each later period.
            exactJumps += jump * (Math.Max(0, size - place) - offset * (size - place + period * (1 - offset)));
            (mass, slope) = (mass + atom * damped, slope + Math.Abs(jump) * size * damped);
            (atoms, jumps) = (atoms ?? new Complex[count], jumps ?? new Complex[count]);
            Complex phase = 0, turn = Complex.FromPolarCoordinates(1, series.Line.Spacing * (size - place));
            for (int k = 0; k < count; k++)
            {
                phase = k % 32 == 0 ? Complex.Exp(series.Line[k] * (size - place)) : phase * turn;
                atoms[k] += atom * phase;
                jumps[k] += jump * phase;
            }
        }

        var alone = new Correction(exactAtoms, 0, 16 * Estimate.Epsilon * mass);
        var both = new Correction(exactAtoms + exactJumps, 0, alone.Error + 4 * Estimate.Epsilon * slope);
        for (int k = 0; atoms is not null && jumps is not null && k < count; k++)
        {
            double filter = ServiceSeries.Filter(level, k), change = filter - ServiceSeries.Filter(level - 1, k);
            Complex weight = 2 / (series.Line[k] * period);
            alone = alone.Less(weight * atoms[k], filter, change);
            both = both.Less(weight * (atoms[k] + jumps[k] / series.Line[k]), filter, change);
        }

        return (alone, both);
    }

    /// <summary>
    /// A bound on the oscillation that paths with few events leave near the size. It repeats with the places t/(n + 1), so it
    /// lies at multiples of one frequency, and the change between two levels may fall between those.
    /// </summary>
    public double Oscillation()
    {
        double oscillation = 0;
        for (int i = 0; i < _found.Probabilities.Length; i++)
        {
            // Each event leaves under a third of the oscillation, and moves the number of others by one. Chernoff's bound, with twice that
            // share, gives what is left on the paths that come from further away.
            double events = Events(_found.Lowest + i), mean = 0.6 * events;
            double distance = Math.Abs(_found.Lowest + i + 1 - _time / _job.Size) - 2;
            double far = distance > mean ? distance - mean - distance * Math.Log(distance / mean) : 0;
            oscillation = Math.Max(oscillation, _found.Probabilities[i] * events * Math.Exp(far - 0.7 * events) / 4);
        }

        return oscillation;
    }

    private static double MeanProduct(Chebyshev arrival, Chebyshev service) =>
        GaussRule.Of(17).Integrate(u => arrival.AtUnit(u) * service.AtUnit(u), -1, 1) / 2;

    // An instant w spent with n ± 1 others moves Y by w/((n + 1)(n + 1 ± 1)). It can be the first instant, the last, or any between.
    private double DensityJump(int n)
    {
        double above = _job.OthersShare(n + 1), here = _job.OthersShare(n);
        double more = _found.Share(n) * (_last.Arrival + above * _pairs) + _found.Share(n + 1) * above * _first.Service;
        double fewer = _found.Share(n) * here * (_last.Service + _pairs) + _found.Share(n - 1) * _first.Arrival;
        return Math.Exp(-Events(n)) * (n + 1.0) * (n * fewer - (n + 2.0) * more);
    }

    /// <summary>What to add to the series' value and to its change, and the error of doing so.</summary>
    public readonly record struct Correction(double Value, Complex Change, double Error)
    {
        public Correction Less(Complex term, double filter, double change) =>
            new(Value - filter * term.Real, Change - change * term, Error);
    }
}
