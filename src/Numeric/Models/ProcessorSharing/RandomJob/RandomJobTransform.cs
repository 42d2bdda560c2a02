using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>
/// 1 less the sojourn transform, mixed over the service times from <paramref name="bottom"/> to <paramref name="top"/> and without the
/// <paramref name="smeared"/> atoms, over the <paramref name="share"/> of the jobs in question. Two runs that have no node in u in
/// common check each other.
/// </summary>
internal sealed class RandomJobTransform(SharingModel model, TailLine line, double bottom, double top, double share, SmearedAtoms? smeared)
    : ITransform
{
    private const int MostLevels = 2;

    // The grid and the series in u both follow the frequency.
    public double Work(Nodes nodes) =>
        nodes.Level > MostLevels ? double.PositiveInfinity : 280 * nodes.Count * nodes.Frequency * line.Latest * (1 << nodes.Level);

    public TransformTerm[][] Evaluate(Nodes nodes, CancellationToken cancellation)
    {
        // These only set where the grid starts, as its error is measured. Terms past the first series add little, and get less of it.
        double damping = line.Line.Damping, excess = nodes.Reach > 0 ? 1 : Math.Max(1, nodes.Frequency * line.Latest / (5 * damping));
        double radians = Math.Min(1.4, (damping > 28 ? 0.35 : damping > 22 ? 0.55 : damping > 16 ? 0.85 : 1.2) * Math.Pow(excess, 0.38));
        var octaves =
            new OctaveMixer(model, nodes, line.Latest, new(damping > 22 ? 5.8 : 3.7, Math.Min(35, damping + 7), radians, 1 << nodes.Level));
        TransformTerm[] Run(bool coarse)
        {
            (var values, double mass) = (new Complex[octaves.Length], 0);
            for (double size = top; size > bottom; size /= 2)
            {
                mass += SizeGrid.IsEmpty(model.Law, size) ? 0 : octaves.Add(bottom, size, coarse, values, cancellation);
            }

            TransformTerm[] terms =
                [.. values.Take(nodes.Count)
                    .Select(value => new TransformTerm(mass - value, 4 * model.Law.Precision * (value.Size + 0.1 * mass)))];
            Jumps atoms = new();
            double width = 10 * radians / nodes.Frequency / (1 << nodes.Level) / (coarse ? 1 : SizeResolution.Coarsening);
            foreach (AtomTrain train in smeared?.Trains(width, line.Latest) ?? [])
            {
                atoms.Add(train);
            }

            atoms.Subtract(nodes, terms);
            return terms;
        }

        return [[.. Run(coarse: false)
            .Zip(Run(coarse: true), (fine, rough) => (fine with { Change = fine.Value - rough.Value }).Times(1 / share, 1 / share))]];
    }
}
