using System.Numerics;

namespace PsSymbolic.Numeric;

/// <summary>Sizes that are the time a Markov chain takes to end, over a capacity.</summary>
internal sealed class PhaseTypeSizes : SmoothSizes
{
    /// <summary>The most phases.</summary>
    public const int MostPhases = 100;

    private readonly PhaseChain _chain;
    private readonly double _capacity;
    private readonly int _phases;
    private readonly double[] _ones, _meansLeft;
    private (AliasTable Next, double Mean)[]? _moves;

    /// <summary>Every phase of the chain can be reached, and leads to an end.</summary>
    public PhaseTypeSizes(PhaseChain chain, double capacity = 1)
    {
        (_chain, _capacity, _phases) = (chain, capacity, chain.Start.Length);
        _ones = new double[_phases];
        Array.Fill(_ones, 1);
        _meansLeft = Array.ConvertAll(MomentsLeft(1), mean => mean.Real);
        Mean = chain.Start.Select((share, i) => share * _meansLeft[i]).Sum();
        Abscissa = -DecayRate() * capacity;
    }

    public override double Mean { get; }

    internal override LawKind Kind => LawKind.Exact;

    internal override double Abscissa { get; }

    internal override double Precision => (16 + (4 * _phases)) * Estimate.Epsilon;

    // Twice as many moments as phases settle the law, so they show one that is exponential in disguise.
    internal override int? Phases => field ??=
        Enumerable.Range(2, 2 * _phases).All(k => Math.Abs(Moment(k) / (k * Mean * Moment(k - 1)) - 1) < 1e-13) ? 1 : _phases;

    private protected override double Top => (800 + (5 * _phases)) / -Abscissa;

    public override string ToString()
    {
        static string List(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(Literal))}]";
        double[] exits = ScaledExits();
        var rows = ScaledRates().Select((row, i) => List(row.Select((rate, j) => i == j ? -(row.Sum() + exits[i]) : rate)));
        return $"ph(alpha={List(_chain.Start)}, T=[{string.Join(", ", rows)}])";
    }

    internal override double Density(double size) => size < 0 ? 0 : _capacity * _chain.At(size * _capacity, _chain.Exits);

    internal override TransformValue Transform(Complex q)
    {
        // With R = (qI − T)⁻¹ and m the mean size left in each phase: β = αRt, 1 − β = qαR1, and the remainder is q²αRm.
        q /= _capacity;
        Span<Complex> matrix = _phases <= 16 ? stackalloc Complex[_phases * _phases] : new Complex[_phases * _phases];
        Span<Complex> column = stackalloc Complex[_phases];
        _chain.Factor(q, matrix);
        Complex value = Resolve(matrix, _chain.Exits, column), complement = q * Resolve(matrix, _ones, column);
        Complex once = Resolve(matrix, _meansLeft, column);
        _chain.Solve(matrix, column);
        return new(value, complement, q * once * q * _capacity, q * ((2 * once) - (q * _chain.FromStart(column))));
    }

    internal override JobSizes Over(double capacity) => new PhaseTypeSizes(_chain, _capacity * capacity);

    internal override double Sample(ref RandomStream random)
    {
        (AliasTable Next, double Mean)[] table = _moves ??= Moves();
        double size = 0;
        for (int phase = table[_phases].Next.Sample(ref random); phase < _phases; phase = table[phase].Next.Sample(ref random))
        {
            size += table[phase].Mean * random.NextExponential();
        }

        return size;
    }

    private protected override double HigherMoment(int order) =>
        _chain.FromStart(MomentsLeft(order)).Real is var moment && double.IsNaN(moment) ? double.PositiveInfinity : moment;

    private protected override double TailWithin(double size) => Math.Min(1, _chain.At(size * _capacity, _ones));

    private protected override double ExcessWithin(double size) => _chain.At(size * _capacity, _meansLeft);

    // A fast phase has died away by the time that panels outgrow it. A long cycle rings longest, for about phases² of its steps.
    private protected override double Panel(double size) =>
        Math.Min(PanelSwing / -Abscissa, Math.Max(PanelSwing / 2 / (_chain.Fastest * _capacity), size / (2 + _phases)));

    private double[][] ScaledRates() => Array.ConvertAll(_chain.Rates, row => Array.ConvertAll(row, rate => rate * _capacity));

    private double[] ScaledExits() => Array.ConvertAll(_chain.Exits, rate => rate * _capacity);

    private (AliasTable, double)[] Moves() =>
    [
        .. _chain.Rates.Select((row, i) => (new AliasTable([.. row, _chain.Exits[i]]), 1 / ((row.Sum() + _chain.Exits[i]) * _capacity))),
        (new AliasTable(_chain.Start), 0),
    ];

    private Complex Resolve(ReadOnlySpan<Complex> matrix, double[] source, Span<Complex> column)
    {
        for (int i = 0; i < _phases; i++)
        {
            column[i] = source[i];
        }

        _chain.Solve(matrix, column);
        return _chain.FromStart(column);
    }

    private Complex[] MomentsLeft(int order)
    {
        Complex[] matrix = new Complex[_phases * _phases], column = Array.ConvertAll(_ones, one => (Complex)one);
        _chain.Factor(0, matrix);
        for (int k = 1; k <= order && double.IsFinite(column[0].Real); k++)
        {
            _chain.Solve(matrix, column);
            column = Array.ConvertAll(column, moment => moment * k / _capacity);
        }

        return column;
    }

    // qI − T has positive pivots exactly for q above the dominant eigenvalue, which lies between −1/(greatest mean left) and −fastest.
    private double DecayRate()
    {
        var matrix = new Complex[_phases * _phases];
        bool Diverges(double rate)
        {
            _chain.Factor(-rate, matrix);
            return !Enumerable.Range(0, _phases).All(k => matrix[k * (_phases + 1)].Real > 0);
        }

        return Bisection.Least(Diverges, 0.5 / (_meansLeft.Max() * _capacity), _chain.Fastest);
    }
}
