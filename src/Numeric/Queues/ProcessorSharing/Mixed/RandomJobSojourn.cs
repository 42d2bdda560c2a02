namespace PsSymbolic.Numeric;

/// <summary>The processor-sharing sojourn time of a job whose size is drawn from the law.</summary>
internal abstract class RandomJobSojourn(SharingModel model, Accuracy accuracy) : TimeDistribution(accuracy)
{
    internal override double Least => Model.Law.Least;

    internal override double Scale => Model.TypicalTime(Model.Exponent.MeanService);

    private protected SharingModel Model { get; } = model;

    internal override Estimate ComputeMoment(int order, CancellationToken cancellation) =>
        new SojournMoments(Model, Accuracy.Moment).Moment(order, cancellation);

    internal override Estimate ComputeVariance(CancellationToken cancellation) => new SojournMoments(Model, Accuracy.Moment).Variance(cancellation);
}
