namespace PsSymbolic.Numeric;

/// <summary>
/// Foretells the work of the forward equations without solving them. The states that count end where Chernoff's bound does: for each
/// z, the logarithm of E zᴺ moves at about the rate λ(z − 1) + μ(1/z − 1), and stays at 0 or above.
/// </summary>
internal sealed class ChainForecast
{
    private const int Tilts = 14;

    /// <summary>The states that count have a probability above e to minus this.</summary>
    private const double Depth = 60;

    private readonly SurgeModel _model;
    private readonly (double Tilt, double Up, double Down, double Exponent)[] _bounds = new (double, double, double, double)[Tilts];
    private double _queue, _events;

    public ChainForecast(SurgeModel model, double start, int initial)
    {
        (_model, Clock, _queue) = (model, start, initial);
        for (int k = 0; k < Tilts; k++)
        {
            double tilt = 8 * Math.Pow(0.4, k);
            _bounds[k] = (tilt, Math.Exp(tilt) - 1, Math.Exp(-tilt) - 1, initial * tilt);
        }
    }

    public double Clock { get; private set; }

    /// <summary>The number of states that count now.</summary>
    public double Width { get; private set; } = 1;

    /// <summary>The work of going on to a time. It stops once past the most.</summary>
    public double WorkTo(double time, double most, CancellationToken cancellation)
    {
        double work = 0;
        while (Clock < time && work <= most)
        {
            cancellation.ThrowIfCancellationRequested();
            RateSpan span = _model.RatesAt(Clock, cancellation);
            double stride = Math.Max(ForwardEquations.MostEvents, _events / 8) / span.Upper;
            double end = Math.Min(Math.Min(time, span.End), Math.Max(Clock + stride, Math.BitIncrement(Clock))), before = Width;
            Move(span.Between(Clock, end));
            work += WorkOf(span, end - Clock, (before + Width) / 2);
            Clock = end;
        }

        return work;
    }

    private static double WorkOf(RateSpan span, double length, double width)
    {
        // A step ends when its events are too many, or when its rates have changed too much.
        static double Slope(RatePiece piece) => piece.IsConstant ? 0 : 3 * piece.Curve.Spread / (piece.End - piece.Start);
        double events = span.Upper * length, turns = length * Math.Sqrt((Slope(span.Arrival) + Slope(span.Service)) / 4);
        double steps = Math.Max(1, Math.Max(events / ForwardEquations.MostEvents, turns));
        double degrees = (span.Arrival.Curve.Degree + span.Service.Curve.Degree) / Math.Sqrt(Math.Sqrt(steps)) * 0.7;
        double terms = events + steps * (10 * Math.Sqrt(events / steps) + 10 + degrees);
        return steps * ForwardEquations.StepWork + terms * ForwardEquations.TermWork(width, degrees, stride: 1);
    }

    private void Move(Traffic traffic)
    {
        double highest = double.PositiveInfinity;
        foreach (ref (double Tilt, double Up, double Down, double Exponent) bound in _bounds.AsSpan())
        {
            bound.Exponent = Math.Max(0, bound.Exponent + traffic.Arrivals * bound.Up + traffic.Services * bound.Down);
            highest = Math.Min(highest, (Depth + bound.Exponent) / bound.Tilt);
        }

        (_queue, _events) = (Math.Max(0, _queue + traffic.Arrivals - traffic.Services), _events + traffic.Events);
        highest = Math.Min(highest, _queue + 10 + 11 * Math.Sqrt(_events + 4));
        Width = 1 + Math.Min(highest, 2 * (highest - _queue));
    }
}
