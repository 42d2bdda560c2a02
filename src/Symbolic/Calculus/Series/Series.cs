namespace PsSymbolic.Symbolic;

/// <summary>
/// A Laurent series Σ cₖ hᵏ whose coefficients are found when first asked for, and kept. So it is truncated at just the order that
/// its reader needs, however many terms cancel on the way. It is not safe across threads.
/// </summary>
internal sealed class Series<T>
{
    private const int Endless = int.MaxValue / 4;
    private const int MostLeadingZeros = 400;

    private readonly List<T> _known = [];
    private readonly Func<Series<T>, int, T> _next;
    private Series<T>? _slope;

    /// <summary>A series from a rule for the coefficient of each order, which may read the earlier ones.</summary>
    public Series(IField<T> field, int start, Func<Series<T>, int, T> next, long end = Endless) =>
        (Field, Start, _next, End) =
            (field, Math.Abs(start) < Endless / 2 ? start : throw Monomial.TooHigh(), next, (int)Math.Min(end, Endless));

    /// <summary>A series with finitely many terms, the first of order <paramref name="start"/>.</summary>
    public Series(IField<T> field, int start, params T[] coefficients)
        : this(field, start, (_, order) => coefficients[order - start], start + coefficients.Length - 1)
    {
    }

    public IField<T> Field { get; }

    /// <summary>An order below which every coefficient is zero.</summary>
    public int Start { get; }

    /// <summary>An order above which every coefficient is zero.</summary>
    public int End { get; }

    public T this[int order]
    {
        get
        {
            if (order < Start || order > End)
            {
                return Field.Of(Rational.Zero);
            }

            while (_known.Count <= order - Start)
            {
                Budget.Charge(30);
                _known.Add(_next(this, Start + _known.Count));
            }

            return _known[order - Start];
        }
    }

    public static Series<T> operator +(Series<T> a, Series<T> b) => a.Plus([b]);

    public static Series<T> operator -(Series<T> a, Series<T> b) => a + (b * a.Field.Of(-1));

    public static Series<T> operator *(Series<T> a, T scale) => new(a.Field, a.Start, (_, k) => a.Field.Multiply(a[k], scale), a.End);

    public static Series<T> operator *(Series<T> a, Series<T> b) => new(
        a.Field,
        a.Start + b.Start,
        (_, k) => a.Sum(Math.Max(a.Start, k - b.End), Math.Min(a.End, k - b.Start), j => (a[j], b[k - j])),
        a.End == Endless || b.End == Endless ? Endless : (long)a.End + b.End);

    // q = a/b has qₖ = (aₖ − Σ bⱼ qₖ₋ⱼ)/b₀, once b starts at order 0.
    public static Series<T> operator /(Series<T> a, Series<T> b)
    {
        int lead = b.Valuation();
        T inverse = a.Field.Invert(b[lead]);
        Series<T> steps = b.Shift(-lead) * a.Field.Multiply(inverse, a.Field.Of(-1));
        return new(a.Field, a.Start - lead, (q, k) =>
            a.Sum(0, Math.Min(steps.End, k - q.Start), j => j == 0 ? (a[k + lead], inverse) : (steps[j], q[k - j])));
    }

    public Series<T> Plus(Series<T>[] others)
    {
        Series<T>[] all = [this, .. others];
        T one = Field.Of(Rational.One);
        return new(Field, all.Min(s => s.Start), (_, k) => Sum(0, all.Length - 1, j => (all[j][k], one)), all.Max(s => s.End));
    }

    /// <summary>The first order up to a bound whose coefficient is not zero.</summary>
    public int? FirstOrder(int atMost)
    {
        for (int order = Start; order <= Math.Min(atMost, End); order++)
        {
            if (!Field.IsZero(this[order]))
            {
                return order;
            }
        }

        return null;
    }

    /// <summary>The order of the first term.</summary>
    public int Valuation() => FirstOrder(Start + MostLeadingZeros) ?? throw (End <= Start + MostLeadingZeros
        ? Rational.DivisionByZero()
        : new LimitExceededException($"A part of the formula is zero past the limit of {MostLeadingZeros} terms of its series."));

    /// <summary>The series times h to a power.</summary>
    public Series<T> Shift(int orders) =>
        orders == 0 ? this : new(Field, Start + orders, (_, k) => this[k - orders], End == Endless ? Endless : End + orders);

    /// <summary>The terms of the orders in a range.</summary>
    public Series<T> Between(int first, int last = Endless) => new(Field, Math.Max(first, Start), (_, k) => this[k], Math.Min(last, End));

    public Series<T> Derivative() => new(Field, Start - 1, (_, k) => Scaled(this[k + 1], k + 1), End);

    /// <summary>The integral of a series with no negative powers.</summary>
    public Series<T> Integral(T constant) => new(Field, 0, (_, k) => k == 0 ? constant : Scaled(this[k - 1], new Rational(1, k)));

    public Series<T> Pow(int exponent)
    {
        if (exponent is 1 or 2)
        {
            return exponent == 1 ? this : this * this;
        }

        int lead = Valuation();
        T unit = exponent < 0 ? Field.Invert(this[lead]) : this[lead], first = Field.Of(Rational.One);
        for (int bit = int.Log2(Math.Abs(exponent)); bit >= 0; bit--)
        {
            first = Field.Multiply(first, first);
            first = (Math.Abs(exponent) >> bit & 1) == 1 ? Field.Multiply(first, unit) : first;
        }

        return Shift(-lead).Pow(Field.Of(exponent), first).Shift((int)Math.Clamp((long)lead * exponent, -Endless, Endless));
    }

    /// <summary>Any power of a series that starts at order 0, by J. C. P. Miller's k a₀ bₖ = Σ ((p+1)j − k) aⱼ bₖ₋ⱼ.</summary>
    public Series<T> Pow(T exponent, T first)
    {
        Series<T> ratios = this * Field.Invert(this[0]);
        T Weight(int j, int k) =>
            Sum(0, 1, i => i == 0 ? (exponent, Field.Of(new Rational(j, k))) : (Field.Of(new Rational(j - k, k)), Field.Of(1)));
        return new(Field, 0, (b, k) => k == 0 ? first : Sum(1, Math.Min(k, End), j => (Field.Multiply(ratios[j], Weight(j, k)), b[k - j])));
    }

    /// <summary>The exponential of a series with no negative powers, given that of its constant term: k bₖ = Σ j aⱼ bₖ₋ⱼ.</summary>
    public Series<T> Exp(T first) => new(Field, 0, (b, k) => k == 0 ? first : IntegralOfSlopeTimes(b, k));

    /// <summary>The sine and cosine of a series with no negative powers, given those of its constant term.</summary>
    public (Series<T> Sin, Series<T> Cos) SinCos(T sin, T cos)
    {
        Series<T>? cosine = null;
        var sine = new Series<T>(Field, 0, (_, k) => k == 0 ? sin : IntegralOfSlopeTimes(cosine!, k));
        cosine = new Series<T>(Field, 0, (_, k) => k == 0 ? cos : Scaled(IntegralOfSlopeTimes(sine, k), -1));
        return (sine, cosine);
    }

    private T IntegralOfSlopeTimes(Series<T> b, int k) =>
        Scaled(Sum(1, Math.Min(k, End), j => ((_slope ??= Derivative())[j - 1], b[k - j])), new Rational(1, k));

    private T Scaled(T value, Rational scale) => Field.Multiply(value, Field.Of(scale));

    private T Sum(int first, int last, Func<int, (T, T)> product)
    {
        Budget.Charge(5L * Math.Max(last - first + 1, 0));
        var products = new List<(T, T)>(Math.Max(last - first + 1, 0));
        for (int j = first; j <= last; j++)
        {
            products.Add(product(j));
        }

        return Field.SumOfProducts(products);
    }
}
