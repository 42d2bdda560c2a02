using System.Numerics;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// SRPT (Schrage and Miller, 1966). A job of service time u waits for a busy period of the smaller jobs, which starts with the work of
/// all that have at most u left. Then, while it has x left, each moment of its service starts a busy period of the jobs smaller than x.
/// With σₓ the root of ψ(σ) = s for those, p = P(S = u), and ν the rate at which larger jobs come down to u,
/// v = ((1 − ρᵤ − νu)σᵤ + ν(1 − exp(−uσᵤ)))/(s − λp(1 − exp(−uσᵤ))) · exp(−∫₀ᵘ σₓ dx). Equal sizes go in order of arrival.
/// </summary>
internal sealed class ShortestRemainingDelay(LaplaceExponent exponent) : SizeBasedModel(exponent)
{
    // By order, as the sweep asks for them.
    private static readonly Interpreter?[] MomentFormulas = new Interpreter?[TimeDistribution.HighestOrder + 1];
    private static readonly Interpreter?[] RateFormulas = new Interpreter?[TimeDistribution.HighestOrder + 1];

    private double? _starved;

    public override bool Accumulates => true;

    // In overload the server keeps up with the sizes below some y, gives what is left to those of size y, and never starts the rest.
    private double Starved => _starved ??= Exponent.Load <= 1 ? 0
        : -Edge.LeftOfZero(size => Idle(-size) > 0, double.NegativeInfinity, Law.Mean) is var y
            ? Math.Max(0, Law.Tail(y) - Idle(y) / (ArrivalRate * y))
            : 0;

    public override double Idle(double service) => ArrivalRate * Law.PartialMoment(1, service) is var load && load > CutLoad.Heavy
        && Exponent.Load < 1 ? Exponent.Idle + ArrivalRate * (Law.Excess(service) + service * Law.Tail(service)) : 1 - load;

    // The rounding of the size moves ρᵤ by the density there.
    public override double IdlePrecision(double service, double idle) => base.IdlePrecision(service, idle)
        + Estimate.Epsilon * ArrivalRate * service * (service * Law.Density(service)) / idle + (Starved > 0 ? 1e-12 : 0);

    public override Func<SizeStretch, Delay[][]> Sweep(Complex[] s, double floor, double lastStep)
    {
        // ∫ (σₓ − s) dx up to the start of the next stretch.
        var stay = new Complex[s.Length];
        (ExponentRoot[][] roots, bool wasGap) = ([], false);
        return stretch =>
        {
            double length = stretch.To - stretch.From;

            // An atom has the same smaller jobs as the gap before it.
            roots = length == 0 && roots is [{ Length: > 0 }] && wasGap ? roots
                : ForEach(stretch, s.Length, point => length > 0 || point.Weight != 0, size => Equation(size, lastStep).Roots(s, floor));
            wasGap = length > 0;
            Complex[] StayAt(int end)
            {
                Complex[] sums = [.. stay];
                for (int i = 0; i < roots.Length && length > 0; i++)
                {
                    double weight = ArrivalRate * length * stretch.Partial(end)[i];
                    for (int k = 0; k < s.Length; k++)
                    {
                        sums[k] += weight * roots[i][k].Transform.Complement;
                    }
                }

                return sums;
            }

            Delay[][] delays =
                [.. stretch.Points.Select((point, i) => point.Weight == 0 ? [] : Delays(s, point.Position, roots[i], StayAt(i)))];
            stay = StayAt(roots.Length);
            return delays;
        };
    }

    // Left of 0, σₓ falls as x rises, so the stay is bounded by one that has σᵤ throughout.
    public override (double Point, Delay Delay) AtRealRoot(double service, double root)
    {
        (double s, TransformValue at) = IsInRange(service, root) ? Equation(service).Real(root) : (double.NaN, default);
        bool converges = Law.AtomAt(service) == 0 || s < -ArrivalRate * Law.AtomAt(service) * Elementary.ExpMinusOne(-service * root);
        return converges
            ? (s, Delays([s], service, [new(root, at, 0)], [service * ArrivalRate * at.Complement])[0])
            : (double.NaN, default);
    }

    public override double Atom(int multiple, double service) => multiple == 1 ? Unhindered(service) * Quiet(service) : 0;

    public override double Delayed(double service) =>
        ArrivalRate * Law.PartialMoment(1, service) + Entering(service) * service
        - Unhindered(service) * Elementary.ExpMinusOne(-ArrivalRate * Exposed(service));

    // The work ahead falls to 0 as often as it rises from there.
    public override double FoundDensity(double service) =>
        Quiet(service) * (Entering(service) + Unhindered(service) * ArrivalRate * (1 - Law.Tail(service)));

    // Smaller jobs of fixed sizes that come and go make further atoms, which are not listed.
    public override void AddAtoms(Jumps jumps, WeightedPoint job, AtomWindow window, double offset)
    {
        if (window.From <= 0 && offset > 0)
        {
            jumps.Add(offset, job.Weight * Atom(1, job.Position));
        }

        bool isPreempted = Law.HasAtoms && Law.Least < job.Position && window.To >= Law.Least;
        jumps.Missing += isPreempted ? job.Weight * Unhindered(job.Position) * (1 - Quiet(job.Position)) : 0;
    }

    // A job that has just come down to u adds all of that. One arrival of size x can preempt while more than x is left.
    public override IEnumerable<(double Delay, double Step)> Steps(double service, double end)
    {
        double Alone(double size, double left) => Math.Exp(-ArrivalRate * size * (1 - Law.Tail(left)));
        double rate = ArrivalRate * Atom(1, service);
        return DensitySteps(Math.Min(service, end))
            .Select(one => (one.Size, one.Step * rate * GaussRule.Of(8).Integrate(left => Alone(one.Size, left), one.Size, service)))
            .Append((service, service < end ? -Entering(service) * Alone(service, service) * Quiet(service) : 0));
    }

    public override double Load(in SizeHead head) => head.Moments[1];

    public override double[] Rates(in SizeHead head, int order)
    {
        var rates = new double[order];
        Evaluate(ref RateFormulas[order], head, rates, rates, (series, _) => [.. Enumerable.Range(1, order).Select(series.StayRate)]);
        return rates;
    }

    public override (double Moment, double Mean) Given(in SizeHead head, int order, ReadOnlySpan<double> stay)
    {
        Span<double> outputs = stackalloc double[2];
        Evaluate(ref MomentFormulas[order], head, stay, outputs, (series, cumulant) =>
            [order == 0 ? series.Variance(cumulant) : series.Moment(order, cumulant), series.Moment(1, cumulant)]);
        return (outputs[0], outputs[1]);
    }

    // ν.
    private double Entering(double service) => ArrivalRate * Math.Max(0, Law.Tail(service) - Starved);

    // The chance of no wait.
    private double Unhindered(double service) => Math.Max(0, Idle(service) - Entering(service) * service);

    // ∫₀ᵘ B, and the chance that nothing preempts.
    private double Exposed(double service) => Math.Max(0, service * Law.ShareUpTo(service) - Law.PartialMoment(1, service));

    private double Quiet(double service) => Math.Exp(-ArrivalRate * Exposed(service));

    private BusyPeriodEquation Equation(double size, double lastStep = 0)
    {
        double below = Law.HasAtoms ? Math.BitDecrement(size) : size;
        CutTransform cut = Boxes.Cut(below);
        return Equation(size, Idle(below), cut.PartialMean, cut.Below, lastStep);
    }

    // With s = (1 − ρ below u)σ + λ · remainder, 1 less the wait's transform has only remainders above the line, and nothing cancels.
    private Delay[] Delays(Complex[] s, double service, ExponentRoot[] roots, Complex[] stay)
    {
        double ties = ArrivalRate * Law.AtomAt(service), whole = ties + Entering(service);
        var delays = new Delay[s.Length];
        for (int k = 0; k < s.Length; k++)
        {
            (_, Complex lost, Complex remainder) = whole > 0 ? Elementary.Decay(service * roots[k].Point) : default;
            Complex divisor = s[k] - ties * lost, ahead = (ArrivalRate * roots[k].Transform.Remainder + whole * remainder) / divisor;
            delays[k] = new(ahead, stay[k], roots[k].Precision * (1 + s[k].Size / divisor.Size));
        }

        return delays;
    }

    // Runs a formula of the series, which is compiled at its first use. Times are in units of the size.
    private void Evaluate(
        ref Interpreter? formula,
        in SizeHead head,
        ReadOnlySpan<double> stay,
        Span<double> outputs,
        Func<ShortestRemainingSeries, Func<int, Expr>, Expr[]> derive)
    {
        int order = stay.Length;
        double rate = ArrivalRate * head.Size;
        ReadOnlySpan<double> inputs = [rate, head.Idle, .. head.Moments.AsSpan(2), .. stay, head.Atom, Math.Max(0, head.Tail - Starved)];
        if (formula is null)
        {
            Symbol[] x = [.. Enumerable.Range(0, inputs.Length).Select(i => Symbol.Unchecked($"#{i}"))];
            formula = new(derive(new(x[0], x[1], j => x[j], x[^2], x[^1]), j => x[order + 1 + j]), x);
        }

        formula.Evaluate(inputs, outputs);
    }
}
