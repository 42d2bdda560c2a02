using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Panels of virtual time that follow the size law's shape, and at each s the oscillation of exp(Φv).</summary>
internal sealed class VirtualTimeMesh
{
    private const int MostShapePanels = 64, MostLatticePoints = 32;
    private const double RadiansPerPanel = 6;

    /// <summary>The problem's tolerance is for errors that the inversion magnifies. It hardly magnifies those of a shared mesh.</summary>
    private const double MissedPerTolerance = 30;

    private readonly QueueProblem _problem;
    private readonly double[] _ends, _tails, _excesses;

    public VirtualTimeMesh(QueueProblem problem)
    {
        _problem = problem;
        JobSizes law = problem.Law;
        double[] features = Kinks.Features(law, 0, problem.Horizon, MostLatticePoints);
        var cuts = new SortedSet<double> { 0, problem.Horizon };
        double first = Math.Min(Math.Min(law.Mean, 1 / problem.ArrivalRate), problem.Horizon) / Math.Max(1, problem.Initial / 4.0);
        for (double end = Math.Pow(2, Math.Floor(Math.Log2(first))); end < problem.Horizon; end *= 2)
        {
            cuts.Add(end);
        }

        for (double last = cuts.Reverse().ElementAt(1), rest; (rest = problem.Horizon - last) > 0; cuts.Add(last))
        {
            last += Math.ScaleB(1, Math.ILogB(rest));
        }

        // Sums of sizes make kinks too, which grow milder with each term.
        bool followsKinks =
            problem.IsOnLattice && features.Length > 0 && Math.Min(8 * features.Max(), problem.Horizon) <= MostLatticePoints + 0.5;
        for (int point = 1; followsKinks && point <= Math.Min(MostLatticePoints, 12 * features.Max()) && point < problem.Horizon; point++)
        {
            cuts.Add(point);
        }

        IsAligned = FollowShape(cuts) && (features.Length == 0 || followsKinks);
        _ends = [.. cuts];
        (_tails, _excesses) = (Array.ConvertAll(_ends, law.Tail), Array.ConvertAll(_ends, law.Excess));
    }

    /// <summary>Whether the solution is smooth on every panel, so that halving them gains many digits.</summary>
    public bool IsAligned { get; }

    /// <summary>The panels for one s, each halved <paramref name="level"/> times.</summary>
    public IEnumerable<(double From, double Width)> Panels(Complex s, Complex root, int level)
    {
        // All s up to the problem's frequency share a mesh, as do those in each octave past it.
        double Shared(double modulus) => _problem.Frequency * Math.ScaleB(1, Math.Max(0, Math.ILogB(modulus / _problem.Frequency)));
        double growth = Shared(root.Magnitude), clock = Shared(s.Magnitude);
        for (int k = 1; k < _ends.Length; k++)
        {
            // While the initial jobs last, real time runs that many times faster than virtual time.
            double from = _ends[k - 1], length = _ends[k] - from;
            bool damped = _problem.Initial * s.Real * (_problem.Law.Mean - _excesses[k - 1]) > 36;
            double frequency = growth + (damped ? 0 : (_problem.Initial - 1) * clock * _tails[k - 1]);
            double parts = Math.Pow(2, level + Math.Max(0, Math.Ceiling(Math.Log2(length * frequency / RadiansPerPanel))));
            for (double part = 0; part < parts; part++)
            {
                yield return (from + part * length / parts, length / parts);
            }
        }
    }

    /// <summary>Divides the panels on which polynomials miss most of the law's tail. Returns whether they now miss nothing.</summary>
    private bool FollowShape(SortedSet<double> cuts)
    {
        double Missed(SizePanel panel) => Math.Pow(panel.Misfit * _problem.Initial, 2) * panel.Width / _problem.Horizon is var missed
            && panel.Misfit > 1e-6 && missed > MissedPerTolerance * _problem.Tolerance ? missed : 0;
        SizePanel Panel(double from, double to) => new(_problem.Law, from, to);
        SizePanel[] panels = Subdivision.Run(
            cuts.Zip(cuts.Skip(1), Panel), Missed, panel => [Panel(panel.From, panel.Cut), Panel(panel.Cut, panel.To)], MostShapePanels);
        cuts.UnionWith(panels.Select(panel => panel.To));
        return Array.TrueForAll(panels, panel => Missed(panel) == 0);
    }
}
