namespace PsSymbolic.Numeric;

/// <summary>The sojourn time of a random job where there are only a few sizes: the mixture of their own distributions.</summary>
internal sealed class FewSizesSojourn(SharingModel model, Accuracy accuracy) : RandomJobSojourn(model, accuracy)
{
    /// <summary>Above this many sizes, one series for all is quicker than one each.</summary>
    public const int MostSizes = 6;

    private readonly SizedSojourn[] _jobs = Array.ConvertAll(model.Atoms, atom => new SizedSojourn(model, atom.Position, accuracy));

    internal override Estimate ComputeTail(double time, double absolute, double relative, CancellationToken cancellation) =>
        Mix(time, 1, job => job.ComputeTail(time, absolute, relative, cancellation));

    internal override Estimate ComputeDensity(double time, CancellationToken cancellation) =>
        Mix(time, 0, job => job.ComputeDensity(time, cancellation));

    internal override Estimate ComputeAtom(double time, CancellationToken cancellation) =>
        Mix(time, 0, job => job.ComputeAtom(time, cancellation));

    internal override double? AtomBetween(double from, double to) => _jobs
        .Select(job => job.Least < to ? job.AtomBetween(from, to) : null)
        .MaxBy(atom => atom is { } time ? ComputeAtom(time, default).Value : -1);

    private Estimate Mix(double time, double before, Func<SizedSojourn, Estimate> value)
    {
        var sum = new Estimate(0, 0, "exact");
        for (int i = 0; i < _jobs.Length; i++)
        {
            Estimate part = time < _jobs[i].Least && !Coincide(time, _jobs[i].Least) ? sum with { Value = before, Error = 0 } : value(_jobs[i]);
            double weight = Model.Atoms[i].Weight, error = weight * (part.Error + 4 * Estimate.Epsilon * Math.Abs(part.Value));
            sum = new Estimate(sum.Value + weight * part.Value, sum.Error + error, part.Method);
        }

        return sum;
    }
}
