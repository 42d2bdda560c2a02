using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>The tail of one job on a shifted line, by a series that is folded onto the lattice of its jumps.</summary>
/// <param name="routes">The job and the time.</param>
/// <param name="saddle">The shift, and the bound that it gives.</param>
/// <param name="absolute">An absolute error that will do.</param>
/// <param name="relative">A relative error that will do.</param>
internal sealed class FoldedTail(SizedRoutes routes, Saddle saddle, double absolute, double relative)
{
    // Nodes times the terms of each one's series in u, or a like cost for a closed form: about a second.
    private const double Budget = 6e8;

    private const int WidestBand = 8000;

    private readonly double _spacing = FineSpacing(routes);

    private SharingModel Model => routes.Model;

    // Other laws have corners of their own, which the fold nears only by powers, and its estimate with it.
    private bool IsExact => Model.KnowsJumps(routes.Service) || Spacing(routes) < routes.Service;

    /// <summary>The large jumps lie at the job's size plus multiples of this: that size, or the step of far smaller fixed ones.</summary>
    public static double Spacing(SizedRoutes routes)
    {
        (JobSizes law, double u) = (routes.Model.Law, routes.Service);
        return law.Least == law.Greatest ? Math.Min(u, law.Least)
            : u >= TwoRootSplit.LeastRatio * law.Greatest && SizeLattice.Step(law) is > 0 and var step ? step
            : u;
    }

    /// <summary>
    /// The lattice to fold onto. There are jumps and kinks at all sums of the job's size and the atoms and knots below it, so it is their
    /// common step if that is not too fine. A long job among fixed sizes can do without its own.
    /// </summary>
    public static double FineSpacing(SizedRoutes routes)
    {
        (JobSizes law, double u, double spacing) = (routes.Model.Law, routes.Service, Spacing(routes));
        double[] marks = [.. law.Knots.ToArray().Concat(routes.Model.Atoms.Select(atom => atom.Position)).Where(mark => mark < u).Take(65)];
        double finest = Math.Max(u / 400, (routes.Time - u) / 2500);
        return marks.Length is > 0 and <= 64 && u < 3 * spacing && Lattice.CommonStep([.. marks, u], finest) is > 0 and var common
            ? common
            : spacing;
    }

    /// <summary>
    /// Whether to fold before trying a long series: where the lattice is coarse and holds all jumps that count, and where the time is on a
    /// kink, which such a series nears only slowly.
    /// </summary>
    public static bool IsQuick(SizedRoutes routes)
    {
        (double u, double fine, JobSizes law) = (routes.Service, FineSpacing(routes), routes.Model.Law);
        bool isOnKink = LatticeFold.Fraction(routes.Time, fine, u) == 0;
        return routes.Model.KnowsJumps(u)
            ? u >= 3 * Spacing(routes) || (fine > Spacing(routes) / 21 && LatticeFold.Fraction(u, fine) == 0)
            : Spacing(routes) < u || ((fine < u || !law.HasAtoms) && double.IsFinite(law.Density(0)) && isOnKink);
    }

    /// <summary>The tail, or null if the bands around the harmonics would have to be too wide.</summary>
    public Estimate? By(SourceKind kind)
    {
        // A long job most often has a negligible rest, and then its series in u need not pass the harmonics.
        bool isLong = kind == SourceKind.Shifted && routes.Service >= TwoRootSplit.LeastRatio * _spacing && Spacing(routes) == _spacing;
        Estimate? first = By(kind, passes: !isLong);
        return isLong && first is { } tail && tail.Error > Goal(tail.Value) && routes.Service <= 400 * _spacing
            ? Estimate.Better(tail, By(kind, passes: true) ?? tail)
            : first;
    }

    private Estimate? By(SourceKind kind, bool passes)
    {
        double u = routes.Service, origin = u + _spacing * Math.Floor(Math.Max(0, routes.Advance - u) / _spacing);
        double fraction = LatticeFold.Fraction(routes.Time, _spacing, u), time = Math.Max(0, routes.Time - origin);
        time = fraction == 0 ? Math.Round(time / _spacing) * _spacing : time;

        // Arrivals move the peak of each of the job's own harmonics by up to 2λ.
        double width = _spacing == u ? Math.Min(Math.PI / u, 3 * Model.ArrivalRate) : SizeLattice.Width(Model.Law, _spacing);
        bool missesAtoms = !IsExact && _spacing == u && Model.Law.HasAtoms;
        if (missesAtoms || width * time > WidestBand || time > 1e11 * _spacing)
        {
            return null;
        }

        int leastReach = (int)Math.Clamp(Model.Ripples.Frequency(u, routes.Time, relative) * _spacing / Math.PI, 4, 1e6);
        Estimate? best = null;
        for (int doublings = 0; doublings <= 6; doublings += 2)
        {
            var transform = new TailTransform(routes, kind, doublings, origin, passes);
            var series = new FoldedSeries(time, _spacing, saddle.Shift, fine: relative < 1e-5, width, transform.Evaluate);
            if (leastReach > MostReach(kind, passes, doublings, series.Band))
            {
                break;
            }

            OldSum sum = series.Converge(
                time, value => Goal(value) / 2, leastReach, band => MostReach(kind, passes, doublings, band), routes.Cancellation);
            double atom = routes.Principal.MassAt(routes.Time - fraction * u);
            sum = _spacing == u && IsExact ? series.PastLayer(sum, time, new(atom, (8 + time / u) * Model.Law.Precision * atom, "")) : sum;
            double error = (IsExact ? 1 : 10) * sum.Truncation + sum.Noise + series.Aliasing * saddle.Bound;
            best = Estimate.Better(best ?? Estimate.Unknown, new Estimate(sum.Value, error, "shifted Fourier series, folded"));
            if (!transform.IsInDoubt || error <= Goal(sum.Value) || sum.Noise < sum.Truncation)
            {
                break;
            }
        }

        return best;
    }

    private double Goal(double value) => Math.Max(absolute, relative * Math.Abs(value));

    // A series in u must pass the frequency of each harmonic, so its cost grows with their number.
    private double MostReach(SourceKind kind, bool passes, int doublings, int band)
    {
        double first = kind switch { SourceKind.Shifted => 300 << doublings, SourceKind.Residues or SourceKind.TwoRoots => 800, _ => 100 };
        double growth = kind == SourceKind.Shifted && passes ? 10 * routes.Service / _spacing : 0, perNode = Budget / (2.0 * band);
        return Math.Min(IsExact ? 2048 : 128, 2 * perNode / (first + Math.Sqrt(first * first + 4 * growth * perNode)));
    }

    /// <summary>The transform of the tail, counted from an origin.</summary>
    private sealed class TailTransform(SizedRoutes routes, SourceKind kind, int doublings, double origin, bool passes)
    {
        private readonly TransformPart _delay = routes.Transform.Whole(origin);

        /// <summary>Whether a longer series in u would lower the errors.</summary>
        public bool IsInDoubt { get; private set; }

        public void Evaluate(ReadOnlySpan<Complex> s, Span<Complex> values, Span<double> errors)
        {
            SplitSources sources = routes.Sources.For(kind, passes ? s[^1].Imaginary : 0, doublings, routes.Cancellation);
            IsInDoubt |= sources.Evaluate(_delay, s, values, errors);
            for (int k = 0; k < s.Length; k++)
            {
                (values[k], errors[k]) = ((1 - values[k]) / s[k], (errors[k] + Estimate.Epsilon) / s[k].Magnitude);
            }
        }
    }
}
