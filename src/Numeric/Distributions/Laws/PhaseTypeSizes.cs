using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Sizes that are the time a Markov chain takes to end, over a capacity.</summary>
internal sealed class PhaseTypeSizes : SmoothSizes
{
    /// <summary>The most phases.</summary>
    public const int MostPhases = 100;

    private readonly PhaseChain chain;
    private readonly double capacity;
    private readonly int phases;
    private readonly double[] ones, meansLeft;
    private readonly Lazy<RationalTransform?> rational;
    private (AliasTable Next, double Mean)[]? moves;

    /// <summary>Every phase of the chain can be reached, and leads to an end.</summary>
    public PhaseTypeSizes(PhaseChain chain, double capacity = 1, Lazy<RationalTransform?>? shared = null)
    {
        (this.chain, this.capacity, phases) = (chain, capacity, chain.Start.Length);
        rational = shared ?? new(() => Exact?.Rounded());
        ones = new double[phases];
        Array.Fill(ones, 1);
        meansLeft = Array.ConvertAll(MomentsLeft(1), mean => mean.Real);
        Mean = chain.Start.Select((share, i) => share * meansLeft[i]).Sum();
        Abscissa = -DecayRate() * capacity;
    }

    public override double Mean { get; }

    internal override LawKind Kind => LawKind.Exact;

    internal override double Abscissa { get; }

    internal override double Precision => (16 + (4 * phases)) * Estimate.Epsilon;

    internal override RationalTransform? Rational => rational.Value;

    internal override ExactTransform? Exact =>
        phases <= RationalTransform.GreatestDegree ? ExactTransform.PhaseType(chain.Start, ScaledRates(), ScaledExits()) : null;

    private protected override double Top => (800 + (5 * phases)) / -Abscissa;

    public override string ToString()
    {
        static string List(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Literal))}]";
        double[] exits = ScaledExits();
        var rows = ScaledRates().Select((row, i) => List(row.Select((rate, j) => i == j ? -(row.Sum() + exits[i]) : rate)));
        return $"ph(alpha={List(chain.Start)}, T=[{string.Join(", ", rows)}])";
    }

    internal override double Density(double size) => size < 0 ? 0 : capacity * chain.At(size * capacity, chain.Exits);

    internal override TransformValue Transform(Complex q)
    {
        // With R = (qI − T)⁻¹ and m the mean size left in each phase: β = αRt, 1 − β = qαR1, and the remainder is q²αRm.
        q /= capacity;
        Span<Complex> matrix = phases <= 16 ? stackalloc Complex[phases * phases] : new Complex[phases * phases];
        Span<Complex> column = stackalloc Complex[phases];
        chain.Factor(q, matrix);
        Complex value = Resolve(matrix, chain.Exits, column), complement = q * Resolve(matrix, ones, column);
        Complex once = Resolve(matrix, meansLeft, column);
        chain.Solve(matrix, column);
        return new(value, complement, q * once * q * capacity, q * ((2 * once) - (q * chain.FromStart(column))));
    }

    internal override JobSizes Over(double capacity) => new PhaseTypeSizes(chain, this.capacity * capacity, rational);

    internal override double Sample(ref RandomStream random)
    {
        (AliasTable Next, double Mean)[] table = moves ??= Moves();
        double size = 0;
        for (int phase = table[phases].Next.Sample(ref random); phase < phases; phase = table[phase].Next.Sample(ref random))
        {
            size += table[phase].Mean * random.NextExponential();
        }

        return size;
    }

    private protected override double HigherMoment(int order) =>
        chain.FromStart(MomentsLeft(order)).Real is var moment && double.IsNaN(moment) ? double.PositiveInfinity : moment;

    private protected override double TailWithin(double size) => Math.Min(1, chain.At(size * capacity, ones));

    private protected override double ExcessWithin(double size) => chain.At(size * capacity, meansLeft);

    // A fast phase has died away by the time that panels outgrow it. A long cycle rings longest, for about phases² of its steps.
    private protected override double Panel(double size) =>
        Math.Min(PanelSwing / -Abscissa, Math.Max(PanelSwing / 2 / (chain.Fastest * capacity), size / (2 + phases)));

    private double[][] ScaledRates() => Array.ConvertAll(chain.Rates, row => Array.ConvertAll(row, rate => rate * capacity));

    private double[] ScaledExits() => Array.ConvertAll(chain.Exits, rate => rate * capacity);

    private (AliasTable, double)[] Moves() =>
    [
        .. chain.Rates.Select((row, i) => (new AliasTable([.. row, chain.Exits[i]]), 1 / ((row.Sum() + chain.Exits[i]) * capacity))),
        (new AliasTable(chain.Start), 0),
    ];

    private Complex Resolve(ReadOnlySpan<Complex> matrix, double[] source, Span<Complex> column)
    {
        for (int i = 0; i < phases; i++)
        {
            column[i] = source[i];
        }

        chain.Solve(matrix, column);
        return chain.FromStart(column);
    }

    private Complex[] MomentsLeft(int order)
    {
        Complex[] matrix = new Complex[phases * phases], column = Array.ConvertAll(ones, one => (Complex)one);
        chain.Factor(0, matrix);
        for (int k = 1; k <= order && double.IsFinite(column[0].Real); k++)
        {
            chain.Solve(matrix, column);
            column = Array.ConvertAll(column, moment => moment * k / capacity);
        }

        return column;
    }

    // qI − T has positive pivots exactly for q above the dominant eigenvalue, which lies between −1/(greatest mean left) and −fastest.
    private double DecayRate()
    {
        var matrix = new Complex[phases * phases];
        bool Diverges(double rate)
        {
            chain.Factor(-rate, matrix);
            return !Enumerable.Range(0, phases).All(k => matrix[k * (phases + 1)].Real > 0);
        }

        return Bisection.Least(Diverges, 0.5 / (meansLeft.Max() * capacity), chain.Fastest);
    }
}
