using PsSymbolic.Symbolic;
using static PsSymbolic.Numeric.Tests.QueueChains;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Holds the derived formulas against the numeric routes, which chains and the simulator hold in turn.</summary>
public class DerivedQueueLengthTests
{
    private static readonly DeriveOptions Options = new() { Capacity = 2, Moments = 3 };

    [Theory]
    [InlineData(Discipline.ForegroundBackground, "det(3)")]
    [InlineData(Discipline.FirstComeFirstServed, "det(3)")]
    [InlineData(Discipline.FirstComeFirstServed, "erlang(k=3, mean=2)")]
    [InlineData(Discipline.ProcessorSharing, "gamma(shape=1/2, mean=2)")]
    public void The_stationary_rows_are_the_numeric_ones(Discipline discipline, string law)
    {
        Derivation derived = discipline switch
        {
            Discipline.ForegroundBackground => Derive.QueueLengthForegroundBackground(SizeLaw.Parse(law), 0.4, [3], Options),
            Discipline.FirstComeFirstServed => Derive.QueueLengthFirstCome(SizeLaw.Parse(law), 0.4, [3], Options),
            _ => Derive.QueueLength(SizeLaw.Parse(law), 0.4, [3], Options),
        };
        var model = QueueModel.Create(discipline, 0.4, JobSizes.Parse(law), capacity: 2);
        Holds(Value(derived.Mean), model.QueueLength().Mean(), 1e-9);
        Holds(Value(derived.Variance), model.QueueLength().Variance(), 1e-8);
        Holds(Value(derived["probability", 3]), model.QueueLength().Probability(3), 1e-6);
        Holds(Value(derived["relaxation_time"]), model.RelaxationTime(), 1e-9);
        double third = model.QueueLength().Probabilities(Enumerable.Range(0, 130)).Select((p, k) => p.Value * k * k * k).Sum();
        Assert.Equal(1, third / Value(derived.Moment(3)), 1e-3);
    }

    [Fact]
    public void The_transform_inverts_to_the_birth_and_death_chain()
    {
        Derivation derived = Derive.QueueLength(SizeLaw.Parse("exp(rate=1)"), 0.7);
        double[] chain = TwoPhases(false, 1, [1, 1], 0, 0.7, 0, 6);
        Estimate Inverse(Expr transform)
        {
            var formula = new Evaluator([transform], [new Symbol("s")]);
            return Check.Inverse(s => formula.At(s), 6, 1e-10);
        }

        Expr atHalf = derived.Transform.Substitute(new Symbol("z"), 0.5);
        Assert.Equal(chain.Select((p, k) => p * Math.Pow(0.5, k)).Sum(), Inverse(atHalf).Value, 1e-8);
        Assert.Equal(Moments(chain).Mean, Inverse(derived["mean_transform"]).Value, 1e-8);
    }

    [Fact]
    public void The_asymptote_is_the_paper_s()
    {
        double gap = 1 - Math.Sqrt(0.25),
            printed = 1.0 / 3 - Math.Sqrt(0.5) * Math.Exp(-10 * gap * gap) / (2 * Math.Sqrt(Math.PI * 1000) * Math.Pow(gap, 4));
        Expr derived = Derive.QueueLength(SizeLaw.Parse("exp(rate=2)"), 0.5)["mean_asymptote"];
        Assert.Equal(printed, Value(derived.Substitute(new Symbol("t"), 5)), 1e-14);
        Holds(printed, new ProcessorSharing(0.5, JobSizes.Exponential(mean: 0.5)).QueueMeanAsymptote(5)!.Value, 1e-12);
    }

    private static double Value(Expr formula) => formula.Evaluate(new Dictionary<Symbol, Expr>()).Value;
}
