using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// A first look at the service Y(t) that a job gains, from one band of low frequencies: when it passes the size, how far it is spread
/// then, and by when nearly all paths are done. It chooses the series and foretells its work, and no error rests on it.
/// </summary>
/// <param name="Centre">The time at which the service passes the size.</param>
/// <param name="Deviation">Its standard deviation then.</param>
/// <param name="Spread">The same, widened for rare events that each move it by much.</param>
/// <param name="Pace">The rate at which it grows then.</param>
/// <param name="Horizon">About the time at which the tail is as small as asked.</param>
internal sealed record ServiceSurvey(double Centre, double Deviation, double Spread, double Pace, double Horizon)
{
    /// <summary>The limit on the work that the band is foreseen to take up to the horizon.</summary>
    private const double MostWork = 6 * ServiceSeries.TrialWork;

    /// <summary>Whether the band took more than a trial, so that the job has been taken on by its forecast.</summary>
    public bool IsTakenOn { get; private init; }

    /// <summary>The survey, or null if a trial shows that it is past the limit.</summary>
    public static ServiceSurvey? Of(FollowedJob job, double leastTail, CancellationToken cancellation)
    {
        var pilot = new Pilot(job, cancellation);
        double low = job.Size / 2, high = job.Size;
        for (; pilot.At(high) is { } view && view.Mean < job.Size && view.Bound > 1e-6; high *= 1.05)
        {
            low = high;
        }

        if (pilot.At(high) is not { } after || pilot.At(low) is not { } before)
        {
            return null;
        }

        double pace = Math.Clamp((after.Mean - before.Mean) / (high - low), 1e-3 * job.Size / high, 1);
        high = Bisection.Narrow(time => !(pilot.At(time)?.Mean < job.Size), low, high, 1e-13 * high).High;

        // Too narrow a spread is lost in round-off, and is that of a random walk. One event moves the service by about a grain.
        View centre = pilot.At(high) ?? after;
        double step = job.Size / high * job.Size, walked = step * Math.Sqrt(centre.Events / 3 + job.Found.Variance.Value);
        double deviation = centre.Deviation > 1e-5 * job.Size ? centre.Deviation : Math.Min(walked, 1e-5 * job.Size);
        double spread = deviation + 2 * step / Math.Max(1, centre.Events);
        for (double reach = 3 * Math.Min(spread / pace, high / 30); pilot.At(high + reach) is { } view; reach *= 1.15)
        {
            // In overload the service grows as the logarithm of the time, and its lower tail is far lighter than the normal one.
            if (view.LogTail(job.Size, spread) < Math.Log(leastTail) || (reach > 7 * high && view.Mean < 2 * job.Size))
            {
                return new ServiceSurvey(high, deviation, spread, pace, high + reach) { IsTakenOn = pilot.IsTakenOn };
            }
        }

        return null;
    }

    /// <summary>The mean and deviation of Y under the pilot's damping, Chernoff's bound on P(Y &lt; x), and the events so far.</summary>
    private readonly record struct View(double Mean, double Deviation, double Bound, double Events)
    {
        /// <summary>The logarithm of the bound at the best damping, were the law normal with at least the given spread.</summary>
        public double LogTail(double size, double spread) =>
            Math.Log(Bound) - Math.Pow(Math.Max(0, Mean - size) / Math.Max(spread, Deviation), 2) / 2;
    }

    private sealed class Pilot
    {
        private const int Last = ServiceBand.Width - 1;

        private readonly BromwichLine _line;
        private readonly ServiceBand _band;
        private readonly double _size;
        private readonly CancellationToken _cancellation;

        public Pilot(FollowedJob job, CancellationToken cancellation)
        {
            (_line, _size, _cancellation) = (new BromwichLine(16 * job.Size, 128), job.Size, cancellation);
            double weight = Math.Exp(_line.Abscissa * job.Size);
            _band = new ServiceBand(job, new(_line), 0, lane => new BandSums(lane == 0 ? weight : 0, lane == Last ? weight : 0, 0));
        }

        public bool IsTakenOn { get; private set; }

        public View? At(double time)
        {
            if (!IsTakenOn && !_band.Reach(time, ServiceSeries.TrialWork, _cancellation))
            {
                IsTakenOn = WorkForeseen() <= MostWork;
            }

            return _band.Reach(time, IsTakenOn ? 2 * MostWork : 0, _cancellation) ? Read(time) : null;
        }

        /// <summary>A crowd c that drifts at the rate d takes about c (exp(dx) − 1)/d to give the service x.</summary>
        private static double TimeFor(double service, double crowd, double drift) =>
            Math.Max(service, crowd * (Math.Abs(drift * service) < 1e-6 ? service : (Math.Exp(drift * service) - 1) / drift));

        /// <summary>The work up to a tail of e⁻³⁰, if the crowd, the spread and the work keep the trends that they have.</summary>
        private double WorkForeseen()
        {
            double now = _band.Elapsed, halfWork = _band.Steps[_band.IndexOf(now / 2)].Work;
            (View view, double earlier, double earliest) = (Read(now), Read(0.75 * now).Mean, Read(0.5 * now).Mean);
            double crowd = now / 4 / (view.Mean - earlier), drift = (crowd - now / 4 / (earlier - earliest)) / (now / 4);
            double centre = view.Mean < _size ? now + TimeFor(_size - view.Mean, crowd, drift) : now * _size / view.Mean;

            // From a normal law for a small variation to an exponential one for a large, whose centre the damping has doubled.
            double deviation = view.Deviation * Math.Sqrt(_size / view.Mean) * Math.Max(1, crowd + drift * (centre - now));
            double variation = Math.Min(1, deviation / centre), horizon = centre * (1 + variation * (8 + 4 * variation));
            if (view.LogTail(_size, 1e-300) is < -4 and var logTail)
            {
                double fall = Math.Max(0, Read(0.75 * now).LogTail(_size, 1e-300) - logTail);
                double atThisFall = now + now / 4 * (30 + logTail) / fall;
                horizon = now < horizon ? Math.Min(horizon, atThisFall) : atThisFall;
            }

            return ServiceSeries.TrialWork * Math.Pow(horizon / now, Math.Clamp(Math.Log2(ServiceSeries.TrialWork / halfWork), 1, 1.3));
        }

        private View Read(double time)
        {
            // For a normal law, the transform at the frequency ω has the phase −ωm and falls by exp(−ω²σ²/2).
            BandStep step = _band.Steps[_band.IndexOf(time)];
            (Complex slow, Complex fast, _) = step.At(time);
            double low = _line[0].Imaginary, high = _line[Last].Imaginary, fall = Math.Log(slow.Magnitude / fast.Magnitude);
            double deviation = fall > 0 ? Math.Sqrt(2 * Math.Min(fall, 30) / (high - low)) / Math.Sqrt(high + low) : 0;
            return new View(-slow.Phase / low, deviation, slow.Magnitude, step.RateError.Traffic.Events);
        }
    }
}
