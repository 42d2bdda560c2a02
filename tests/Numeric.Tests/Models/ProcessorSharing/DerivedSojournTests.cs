using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric.Tests;

/// <summary>Derived processor-sharing formulas against the simulator, which uses none, and against numeric inversion.</summary>
public class DerivedSojournTests
{
    private static readonly Dictionary<Symbol, Expr> Point = new()
    {
        [new("lambda")] = 0.4,
        [new("mu")] = 3,
        [new("a")] = 2.5,
        [new("b")] = 0.8,
        [new("p")] = 0.6,
        [new("u")] = 1.5,
        [new("s")] = 0.3,
    };

    public static TheoryData<string, string, double?, int?> Models => new()
    {
        { "det(u)", "det(1.5)", null, null },
        { "det(u)", "det(1.5)", 1.5, 2 },
        { "det(0.4)", "det(0.4)", 1.5, null },
        { "exp(rate=b)", "exp(rate=0.8)", null, 2 },
        { "erlang(k=2,rate=mu)", "erlang(k=2,rate=3)", 1.5, null },
        { "erlang(k=2,rate=mu)", "erlang(k=2,rate=3)", 1.5, 2 },
        { "erlang(k=2,rate=mu)", "erlang(k=2,rate=3)", null, null },
        { "erlang(k=3,rate=mu)", "erlang(k=3,rate=3)", 1.5, null },
        { "mix(p:exp(rate=a),1-p:exp(rate=b))", "mix(0.6:exp(rate=2.5),0.4:exp(rate=0.8))", 1.5, null },
        { "mix(p:exp(rate=a),1-p:exp(rate=b))", "mix(0.6:exp(rate=2.5),0.4:exp(rate=0.8))", null, null },
        { "mix(p:det(b),1-p:det(u))", "mix(0.6:det(0.8),0.4:det(1.5))", null, null },
        { "mix(p:det(1),1-p:exp(rate=mu))", "mix(0.6:det(1),0.4:exp(rate=3))", 1.5, null },
        { "mix(p:det(1),1-p:exp(rate=mu))", "mix(0.6:det(1),0.4:exp(rate=3))", null, null },
        { "uniform(min=0.5,max=2)", "uniform(min=0.5,max=2)", 1.5, null },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void Moments_match_the_simulator(string symbolic, string numeric, double? size, int? found)
    {
        (Derivation derivation, ProcessorSharing queue) = Build(symbolic, numeric, size, found);
        var options = new SimulationOptions { Jobs = 100_000, Seed = 1 };
        SimulatedTimes times = found is { } others ? queue.SimulateSojournFinding(others, size, options)
            : size is { } given ? queue.SimulateSojourn(given, options)
            : queue.Simulate(options).Sojourn;
        foreach (int order in new[] { 1, 2 })
        {
            Assert.Equal(times.Moment(order).Value, derivation.Moment(order).Evaluate(Point).Value, 2 * times.Moment(order).Error);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Moments_and_transform_match_numeric_inversion(string symbolic, string numeric, double? size, int? found)
    {
        (Derivation derivation, ProcessorSharing queue) = Build(symbolic, numeric, size, found);
        TimeDistribution sojourn = (size, found) switch
        {
            ({ } given, { } others) => queue.SojournFinding(others, given),
            (null, { } others) => queue.SojournFinding(others),
            ({ } given, null) => queue.Sojourn(given),
            _ => queue.Sojourn(),
        };
        foreach (DerivedFormula moment in derivation.Formulas.Where(row => row.Order > 1))
        {
            Assert.Equal(1, moment.Expanded().Evaluate(Point).Value / sojourn.Moment(moment.Order!.Value).Value, 1e-8);
        }

        if (size is { } u)
        {
            (double delta, double phi) = (queue.Delta(0.3, u).Value, queue.Phi(0.3, u).Value);
            double expected = found is { } n ? delta * Math.Pow(phi, n) : (1 - queue.Load) * delta / (1 - (queue.Load * phi));
            Assert.Equal(expected, derivation.Transform.Evaluate(Point).Value, 1e-7);
        }
    }

    private static (Derivation Derivation, ProcessorSharing Queue) Build(string symbolic, string numeric, double? size, int? found)
    {
        (SizeLaw law, var lambda, var options) = (SizeLaw.Parse(symbolic), new Symbol("lambda"), new DeriveOptions { Moments = 4 });
        Expr? job = size is { } given && symbolic != "det(u)" ? given : (Expr?)null;
        return (
            found is { } others ? Derive.SojournFinding(law, lambda, others, job, options) : Derive.Sojourn(law, lambda, job, options),
            new ProcessorSharing(0.4, JobSizes.Parse(numeric)));
    }
}
