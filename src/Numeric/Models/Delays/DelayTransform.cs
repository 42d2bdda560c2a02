using System.Collections.Concurrent;
using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>1 − E exp(−s(V − origin)) on one line, for a job of one size or mixed over a band of sizes by one sweep.</summary>
/// <param name="model">The scheduler.</param>
/// <param name="line">The line.</param>
/// <param name="from">The size above which the jobs lie; the same as <paramref name="to"/> for one size.</param>
/// <param name="to">The greatest size.</param>
internal sealed class DelayTransform(DelayModel model, TailLine line, double from, double to) : ITransform
{
    /// <summary>
    /// On a rough law both rules have errors of one size that are as if random. Two independent sums of their differences, each times
    /// this, cover the finer rule's error in all but about one case of 200, even before the other errors are added.
    /// </summary>
    private const double RoughMargin = 3;

    /// <summary>
    /// On a smooth law the finer rule's error is less than the change, even beside a singular density; the inverter doubles it.
    /// </summary>
    private const double SmoothMargin = 0.5;

    private readonly ConcurrentDictionary<int, SizeMesh> _meshes = new(1, 2);

    public double Origin { get; init; }

    /// <summary>The share of all jobs that the band holds.</summary>
    public double Share { get; init; } = 1;

    /// <summary>How many of each size's <see cref="DelayModel.Atom"/>s to leave out.</summary>
    public int WithoutAtoms { get; init; }

    private bool HasMesh => from < to || model.Accumulates;

    public double Work(Nodes nodes) => nodes.Count * model.Work * (HasMesh ? 1 + Mesh(nodes.Level).Count(Radians(nodes)) : 1);

    public TransformTerm[][] Evaluate(Nodes nodes, CancellationToken cancellation) => Evaluate(nodes.ToArray(), nodes, cancellation);

    /// <summary>The terms at any ascending points, with the resolution of <paramref name="nodes"/>.</summary>
    public TransformTerm[][] Evaluate(Complex[] s, Nodes nodes, CancellationToken cancellation)
    {
        SizeMesh? mesh = HasMesh ? Mesh(nodes.Level) : null;
        (TransformTerm[] fine, Complex[] signed) = Mix(s, mesh?.Rule(isFine: true, Radians(nodes)), cancellation);
        if (mesh is { IsExact: false })
        {
            (TransformTerm[] coarse, Complex[] other) = Mix(s, mesh.Rule(isFine: false, Radians(nodes)), cancellation);
            double margin = mesh.IsRough ? RoughMargin : SmoothMargin;
            for (int k = 0; k < s.Length; k++)
            {
                fine[k] =
                    fine[k] with { Change = margin * (fine[k].Value - coarse[k].Value), CrossChange = margin * (signed[k] - other[k]) };
            }
        }

        return [fine];
    }

    private SizeMesh Mesh(int level) => _meshes.GetOrAdd(level, _ => new(
        model.Law,
        model.Accumulates ? [0, from, to] : [from, to],
        Math.Min(to / 40, Math.Min(model.Law.Mean / 2, 1 / model.ArrivalRate)),
        size => model.Cut(size) > size ? 1 : model.Idle(size),
        Math.Exp(2 - line.Line.Damping),
        level));

    // The transform of a job that needs u and leaves near t turns with u as exp(−su) times its slowdown t/u. Errors in the sizes that
    // cannot have left by t do not show there.
    private Func<double, double, double> Radians(Nodes nodes)
    {
        // What terms past the first series add is small, so the rule need not follow them as closely.
        double first = 4 * line.Line.Damping / line.Latest, frequency = nodes.Frequency - line.Line.Shift;
        frequency = nodes.Reach > 0 ? frequency : Math.Min(frequency, first * Math.Pow(frequency / first, 0.6));
        return (low, high) =>
        {
            double slowdown = from == to ? 1 : Math.Clamp(line.Latest / high, 1, 1.5 / Math.Min(1, model.Idle(high)));
            double horizon = (nodes.Reach > 0 ? 3 : 1.5) * line.Latest;
            return low > horizon ? 0 : (Math.Min(high, 1.3 * horizon) - low) * frequency * slowdown;
        };
    }

    // The mixture, and the same with a sign for each stretch that is as if random.
    private (TransformTerm[] Terms, Complex[] Signed) Mix(Complex[] s, IEnumerable<SizeStretch>? rule, CancellationToken cancellation)
    {
        // Newton's last step leaves its square, which the line magnifies by exp(damping/4), and which is counted as round-off.
        double lastStep = Math.Max(1e-8, 0.03 * Math.Exp(-0.625 * line.Line.Damping));
        Func<SizeStretch, Delay[][]> sweep = model.Sweep(s, line.Saddle.Parameter, lastStep);
        (TransformTerm[] terms, Complex[] signed, uint index) = (new TransformTerm[s.Length], new Complex[s.Length], 0);
        rule = (rule ?? []).Select(stretch => stretch.To > from && from < to
            ? stretch
            : stretch with { Points = [.. stretch.Points.Select(point => point with { Weight = 0 })] });
        foreach (SizeStretch stretch in from < to ? rule : rule.Append(SizeStretch.At(to, 1)))
        {
            cancellation.ThrowIfCancellationRequested();
            Delay[][] delays = sweep(stretch);
            double sign = BitOperations.PopCount(index++) % 2 == 0 ? 1 : -1;
            foreach ((int i, (double size, double weight)) in stretch.Points.Index().Where(point => point.Item.Weight != 0))
            {
                double[] atoms = [.. Enumerable.Range(1, WithoutAtoms).Select(multiple => model.Atom(multiple, size))];
                for (int k = 0; k < s.Length; k++)
                {
                    TransformTerm term = delays[i][k].Complement(s[k], size - Origin);
                    Complex value = weight / Share * (atoms.Length == 0 ? term.Value : term.Value - Comb(s[k] * size, atoms));
                    terms[k] += new TransformTerm(value, Math.Abs(weight / Share) * term.RoundOff);
                    signed[k] += sign * value;
                }
            }
        }

        return (terms, signed);
    }

    // Σ atom · (1 − z^k) with z = exp(−x), where 1 − z^k = (1 − z)(1 + … + z^(k−1)).
    private static Complex Comb(Complex x, double[] atoms)
    {
        (Complex z, Complex lost, _) = Elementary.Decay(x);
        Complex sum = 0, power = 1, run = 0;
        foreach (double atom in atoms)
        {
            (run, power) = (run + power, power * z);
            sum += atom * run;
        }

        return sum * lost;
    }
}
