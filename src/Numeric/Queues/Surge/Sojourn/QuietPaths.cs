using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// The paths on which the number of others stays at n for the whole of a time t, or all but an instant. They put an atom and a jump
/// of the density at t/(n + 1) in the law of the service gained, and a Fourier series converges slowly unless these are taken out.
/// </summary>
internal sealed class QuietPaths
{
    private const double Negligible = 1e-18;

    private readonly SurgeQueueLength _found;
    private readonly SurgeJob _job;
    private readonly double _time, _arrivals, _services, _pairs, _doubt;
    private readonly (double Arrival, double Service) _first, _last;

    public QuietPaths(SurgeModel model, SurgeQueueLength found, SurgeJob job, double time)
    {
        (_found, _job, _time) = (found, job, time);
        RateSpan span = model.RatesAt(found.Time);
        _first = _last = (span.Arrival.At(found.Time), span.Service.At(found.Time));
        for (double clock = found.Time, passed = 0; passed < time && _arrivals < 745;)
        {
            span = model.RatesAt(clock);
            double length = Math.Min(time, span.End - found.Time) - passed, end = Math.Clamp(found.Time + time, clock, span.End);
            (Chebyshev arrival, Chebyshev service) = span.On(clock, end);
            _arrivals += length * Mean(arrival.AtUnit);
            _services += length * Mean(service.AtUnit);
            _pairs += length * Mean(u => arrival.AtUnit(u) * service.AtUnit(u));
            _doubt += span.Doubt(clock, end) + 8 * Estimate.Epsilon * (_arrivals + _services);
            _last = (arrival.Last, service.Last);
            (clock, passed) = (span.End, span.End - found.Time);
        }
    }

    /// <summary>The probability that the job finds so many others, and that none comes or goes.</summary>
    public Estimate Atom(int others)
    {
        double quiet = Math.Exp(-Events(others)), value = _found.Share(others) * quiet;
        return new Estimate(value, value * (_doubt + 4 * Estimate.Epsilon) + quiet * _found.Distance, "no arrival or departure");
    }

    /// <summary>
    /// What these paths would add to P(Y &lt; size) if the series had no filter, and their part of its change from the level below: for
    /// the atoms alone, and for the atoms with the jumps of the density.
    /// </summary>
    public (Correction Atoms, Correction Both) Correct(ServiceSeries series, int level, double size)
    {
        int count = ServiceSeries.CountAt(level);
        Complex[]? atoms = null, jumps = null;
        double exactAtoms = 0, exactJumps = 0, mass = 0, slope = 0, alias = Math.Exp(-series.Line.Damping);
        for (int others = Math.Max(0, _found.Lowest - 1); others <= _found.Lowest + _found.Probabilities.Length; others++)
        {
            double place = _time / (others + 1), damped = Math.Exp(series.Line.Abscissa * (size - place));
            double atom = Atom(others).Value, jump = DensityJump(others);
            if ((atom + Math.Abs(jump) * size) * damped <= Negligible)
            {
                continue;
            }

            bool isBelow = place < size && !TimeDistribution.Coincide(place, size);
            exactAtoms += isBelow ? atom : 0;

            // A jump of the density is a ramp in the distribution function, which the series also picks up one period on.
            exactJumps += jump * (Math.Max(0, size - place) - alias * Math.Max(0, size + series.Line.Period - place));
            (mass, slope) = (mass + atom * damped, slope + Math.Abs(jump) * size * Math.Max(damped, 1));
            (atoms, jumps) = (atoms ?? new Complex[count], jumps ?? new Complex[count]);
            Complex phase = 0, turn = Complex.FromPolarCoordinates(1, -series.Line.Spacing * place);
            for (int k = 0; k < count; k++)
            {
                phase = k % 32 == 0 ? Complex.Exp(-series.Line[k] * place) : phase * turn;
                atoms[k] += atom * phase;
                jumps[k] += jump * phase;
            }
        }

        var alone = new Correction(exactAtoms, 0, 16 * Estimate.Epsilon * mass);
        var both = new Correction(exactAtoms + exactJumps, 0, alone.Error + 4 * Estimate.Epsilon * slope);
        for (int k = 0; atoms is not null && jumps is not null && k < count; k++)
        {
            double filter = ServiceSeries.Filter(level, k), change = filter - ServiceSeries.Filter(level - 1, k);
            alone = alone.Less(series.Weight(k) * atoms[k], filter, change);
            both = both.Less(series.Weight(k) * (atoms[k] + jumps[k] / series.Line[k]), filter, change);
        }

        return (alone, both);
    }

    /// <summary>
    /// A bound on the ripple that paths with few events leave near <paramref name="size"/>. It repeats with the places t/(n + 1), so it
    /// lies at multiples of one frequency, and the change between two levels may fall between those.
    /// </summary>
    public double Ripple(double size)
    {
        double ripple = 0;
        for (int i = 0; i < _found.Probabilities.Length; i++)
        {
            // Each event moves the number of others by one.
            double events = Events(_found.Lowest + i), distance = Math.Abs(_found.Lowest + i + 1 - _time / size);
            ripple = distance > 6 + 2 * events ? ripple : Math.Max(ripple, _found.Probabilities[i] * events * Math.Exp(-0.7 * events) / 4);
        }

        return ripple;
    }

    private static double Mean(Func<double, double> function) => GaussRule.Of(12).Integrate(function, -1, 1) / 2;

    private double Events(int others) => _arrivals + _services * ServiceSeries.OthersShare(_job, others);

    // An instant w spent with n ± 1 others moves Y by w/((n + 1)(n + 1 ± 1)). It can be the first instant, the last, or any between.
    private double DensityJump(int n)
    {
        double above = ServiceSeries.OthersShare(_job, n + 1), here = ServiceSeries.OthersShare(_job, n);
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
