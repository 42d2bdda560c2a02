namespace PsSymbolic.Symbolic;

/// <summary>
/// The moments of the FCFS and FB sojourn times, from the series of ψ(q) = q − λ + λβ(q). The series run in w = −q, where every
/// term is positive, so that the same recurrences serve formulas and numbers.
/// </summary>
/// <typeparam name="T">The coefficients: canonical fractions for a derivation, or formulas that are to be compiled.</typeparam>
internal sealed class WaitingSeries<T>
{
    private readonly IField<T> _arithmetic;
    private readonly T _idle;

    // ψ(q)/q = 1 − ρ − λ Σ bⱼ₊₁ wʲ/(j + 1)!.
    private readonly Series<T> _ratio;

    /// <param name="arithmetic">How coefficients add and multiply.</param>
    /// <param name="arrivalRate">λ.</param>
    /// <param name="idle">1 − ρ.</param>
    /// <param name="sizeMoment">The moment of each order from 2 on. Under FB, these and ρ are of the sizes cut at the job's own.</param>
    public WaitingSeries(IField<T> arithmetic, T arrivalRate, T idle, Func<int, T> sizeMoment)
    {
        (_arithmetic, _idle) = (arithmetic, idle);
        _ratio = new(arithmetic, 0,
            (_, j) => j == 0 ? idle : Times(arithmetic.Multiply(arrivalRate, sizeMoment(j + 1)), -Factorial(j + 1).Reciprocal()));
    }

    // The slope of ln(q/ψ(q)).
    private Series<T> LogSlope => _ratio.Derivative() * _arithmetic.Of(-1) / _ratio;

    // Pollaczek and Khinchine's (1 − ρ)q/ψ(q), the transform of the work that an arrival finds.
    private Series<T> Work => new Series<T>(_arithmetic, 0, _idle) / _ratio;

    /// <summary>A moment of the FCFS sojourn time: the work found, and then a service time with the given moments.</summary>
    public T FirstComeMoment(int order, Func<int, T> serviceMoment) => Times((Work * Service(serviceMoment))[order], Factorial(order));

    /// <summary>A moment of the busy period, whose transform is β at the root of ψ(q) = s, by Lagrange's inversion.</summary>
    public T BusyMoment(int order, Func<int, T> serviceMoment) =>
        Times((Service(serviceMoment).Derivative().Between(0) * _ratio.Pow(-order))[order - 1], Factorial(order - 1));

    /// <summary>The variance of the FCFS wait: the second derivative of its transform's logarithm.</summary>
    public T WaitVariance() => LogSlope[1];

    /// <summary>
    /// A moment of the FB sojourn time. Its transform is H(σ) = (1 − ρ)σ/ψ(σ) · exp(−uσ) at the root of ψ(σ) = s, so by Lagrange's
    /// inversion the coefficient of order k is that of order k − 1 in H′·(q/ψ)^k, over k.
    /// </summary>
    public T ForegroundMoment(int order, T service)
    {
        Series<T> transform = Work * new Series<T>(_arithmetic, 1, service).Exp(_arithmetic.Of(1));
        return Times((transform.Derivative() * _ratio.Pow(-order))[order - 1], Factorial(order - 1));
    }

    /// <summary>The variance of the FB sojourn time, by the same inversion of ln H.</summary>
    public T ForegroundVariance(T service) => ((LogSlope + new Series<T>(_arithmetic, 0, service)) * _ratio.Pow(-2))[1];

    private static Rational Factorial(int n) => Integers.Factorial(n);

    private Series<T> Service(Func<int, T> moment) =>
        new(_arithmetic, 0, (_, j) => j == 0 ? _arithmetic.Of(1) : Times(moment(j), Factorial(j).Reciprocal()));

    private T Times(T value, Rational scale) => _arithmetic.Multiply(value, _arithmetic.Of(scale));
}

/// <summary>Formulas as they are built, with nothing expanded: a recurrence over them gives the graph that computes its result.</summary>
internal sealed class FormulaField : IField<Expr>
{
    public static readonly FormulaField Instance = new();

    public Expr Of(Rational value) => value;

    public bool IsZero(Expr value) => value is Number { Value.IsZero: true };

    public Expr Invert(Expr value) => 1 / value;

    public Expr Multiply(Expr left, Expr right) => left * right;

    public Expr SumOfProducts(List<(Expr Left, Expr Right)> products) => Expr.Add(products.ConvertAll(pair => pair.Left * pair.Right));
}
