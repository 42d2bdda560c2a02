using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

public sealed partial class SizeLaw
{
    private const int MostPhases = 50;

    /// <summary>Any law, known by its moments <c>b1</c>, <c>b2</c>, ….</summary>
    public static SizeLaw General { get; } = new("general", k => new Symbol($"b{k}"), _ => null, _ => null) { IsGeneral = true };

    /// <summary>Exponential sizes with mean 1/rate.</summary>
    public static SizeLaw Exponential(Expr rate) => Gamma($"exp(rate={rate})", Expr.One, rate);

    /// <summary>The sum of exponential phases, each of the given rate.</summary>
    public static SizeLaw Erlang(int phases, Expr rate) => Gamma($"erlang(k={phases}, rate={rate})", phases, rate);

    /// <summary>Gamma sizes with mean shape/rate.</summary>
    public static SizeLaw Gamma(Expr shape, Expr rate) => Gamma($"gamma(shape={shape}, rate={rate})", shape, rate);

    /// <summary>Every job has the same size.</summary>
    public static SizeLaw Deterministic(Expr size) =>
        new($"det({size})", k => Expr.Pow(size, k), q => Expr.Exp(-q * size), x => Expr.If(new(x, Relation.Less, size), 1, 0))
        {
            Parameters = [size],
            Conditions = [Positive(size, "size")],
            Atoms = [(size, Expr.One)],
        };

    /// <summary>Sizes spread evenly over an interval.</summary>
    public static SizeLaw Uniform(Expr min, Expr max) => new(
        $"uniform(min={min}, max={max})",
        k => (Expr.Pow(max, k + 1) - Expr.Pow(min, k + 1)) / ((k + 1) * (max - min)),
        q => (Expr.Exp(-q * min) - Expr.Exp(-q * max)) / (q * (max - min)),
        x => Expr.Max(0, Expr.Min(1, (max - x) / (max - min))))
    {
        Parameters = [min, max],
        Conditions =
            [(new(min, Relation.GreaterOrEqual, 0), "min must not be negative"), (new(min, Relation.Less, max), "min must be below max")],
    };

    /// <summary>Each job takes its size from one of the laws, with the given probabilities.</summary>
    /// <exception cref="InvalidInputException">The weights do not add up to 1 for all values of their symbols.</exception>
    public static SizeLaw Mixture(params IEnumerable<(Expr Weight, SizeLaw Law)> parts)
    {
        (Expr Weight, SizeLaw Law)[] all = [.. parts.Where(part => part.Weight != Expr.Zero)];
        Expr total = Expr.Add(all.Select(part => part.Weight)).Simplify();
        if (total != Expr.One)
        {
            throw new InvalidInputException($"The weights of the mixture add up to {total}, not 1. With symbols, write them as p and 1-p.");
        }

        Expr? Mixed(Func<SizeLaw, Expr?> of)
        {
            Expr?[] values = Array.ConvertAll(all, part => of(part.Law));
            return Array.Exists(values, value => value is null) ? null
                : Array.Exists(values, value => value == Expr.Infinity) ? Expr.Infinity
                : Expr.Add(all.Select((p, i) => p.Weight * values[i]!));
        }

        string name = $"mix({string.Join(", ", all.Select(part => $"{part.Weight}: {part.Law}"))})";
        return new(name, k => Mixed(law => law.Moment(k))!, q => Mixed(law => law.Transform(q)), x => Mixed(law => law.Tail(x)))
        {
            Parameters = [.. all.SelectMany(part => part.Law.Parameters.Add(part.Weight))],
            Conditions = [.. all.SelectMany(part => part.Law.Conditions.Add(Positive(part.Weight, "weight")))],
            Atoms = [.. all.SelectMany(part => part.Law.Atoms.Select(atom => (atom.Size, atom.Weight * part.Weight)))],
            TailIndices = [.. all.SelectMany(part => part.Law.TailIndices)],
            IsGeneral = Array.Exists(all, part => part.Law.IsGeneral),
        };
    }

    /// <summary>
    /// The law whose transform E exp(−sS) is a formula in <paramref name="variable"/>. Its other symbols are taken as positive.
    /// </summary>
    /// <exception cref="InvalidInputException">The transform is not 1 at 0.</exception>
    public static SizeLaw FromTransform(Expr transform, Symbol variable)
    {
        Symbol[] symbols = [.. transform.FreeSymbols().Remove(variable)];
        Assumptions positive = symbols.Aggregate(Assumptions.None, (all, symbol) => all.WithLess(Expr.Zero, symbol));
        if (transform.Limit(variable, 0, positive.WithLess(0, variable)) is var total && total != Expr.One)
        {
            throw new InvalidInputException($"The transform of a law is 1 at {variable} = 0, but this one is {total}.");
        }

        Expr? Tail(Expr size)
        {
            using var budget = Budget.Begin(CancellationToken.None);
            var space = new Workspace(positive);
            Fraction tail = space.Of((1 - transform) / variable);
            return Univariate.IsRational(tail, space[variable]) ? InverseTransform.OfRational(tail, space[variable], size) : null;
        }

        string name = $"lst({transform.Substitute(variable, new Symbol("s"))})";
        return new(name, k => transform.Moments(variable, k, positive)[^1], q => transform.Substitute(variable, q), Tail)
        {
            Parameters = [.. symbols],
        };
    }

    private static (Comparison, string) Positive(Expr value, string name) =>
        (new(value, Relation.Greater, 0), $"the {name} must be positive");

    private static Expr Rising(Expr start, int count, int step) =>
        Expr.Multiply(Enumerable.Range(0, count).Select(j => start + (j * step)));

    private static SizeLaw Gamma(string name, Expr shape, Expr rate)
    {
        int phases = shape is Number { Value: { IsInteger: true, Sign: > 0 } whole } ? int.CreateSaturating(whole.Numerator) : 0;
        if (phases > MostPhases)
        {
            throw new LimitExceededException($"A law with {shape} phases is past the limit of {MostPhases} for formulas.");
        }

        Expr Poisson(Expr mean, int count) => Expr.Pow(mean, count) / (Rational)Integers.Factorial(count);
        Expr? Tail(Expr x) =>
            phases == 0 ? null : Expr.Add(Enumerable.Range(0, phases).Select(j => Poisson(rate * x, j))) * Expr.Exp(-rate * x);

        return new(name, k => Rising(shape, k, 1) / Expr.Pow(rate, k), q => Expr.Pow(rate / (rate + q), shape), Tail)
        {
            Parameters = [shape, rate],
            Conditions = [Positive(shape, "shape"), Positive(rate, "rate")],
        };
    }

    private static SizeLaw Lomax(Expr shape, Expr scale) => new(
        $"lomax(shape={shape}, scale={scale})",
        k => (Rational)Integers.Factorial(k) * Expr.Pow(scale, k) / Rising(shape - 1, k, -1),
        _ => null,
        x => Expr.Pow(1 + (x / scale), -shape))
    {
        Parameters = [shape, scale],
        Conditions = [Positive(shape, "shape"), Positive(scale, "scale")],
        TailIndices = [shape],
    };

    private static SizeLaw Pareto(Expr shape, Expr min, Expr? max)
    {
        Expr cut = max is null ? Expr.Zero : Expr.Pow(min / max, shape);
        Expr Moment(int k) => shape * Expr.Pow(min, k) / (1 - cut) * (max is null ? 1 / (shape - k)
            : shape == (Expr)k ? Expr.Ln(max / min)
            : (1 - Expr.Pow(min / max, shape - k)) / (shape - k));
        Expr Tail(Expr x) => (Expr.Pow(min / Expr.Max(min, max is null ? x : Expr.Min(x, max)), shape) - cut) / (1 - cut);
        ImmutableArray<(Comparison, string)> conditions = [Positive(shape, "shape"), Positive(min, "min")];
        return new($"pareto(shape={shape}, min={min}{(max is null ? "" : $", max={max}")})", Moment, _ => null, Tail)
        {
            Parameters = [shape, min, max ?? Expr.One],
            Conditions = max is null ? conditions : conditions.Add((new(min, Relation.Less, max), "min must be below max")),
            TailIndices = max is null ? [shape] : [],
        };
    }

    private static SizeLaw Weibull(Expr shape, Expr scale) => new(
        $"weibull(shape={shape}, scale={scale})",
        k => k / shape is Number { Value: { IsInteger: true, Sign: > 0, Bits: < 12 } whole }
            ? (Rational)Integers.Factorial((int)whole.Numerator) * Expr.Pow(scale, k)
            : throw new NotComputableException("Weibull moments need the gamma function, which formulas lack. Use the law 'general'."),
        q => shape == Expr.One ? 1 / (1 + (q * scale)) : null,
        x => Expr.Exp(-Expr.Pow(x / scale, shape)))
    {
        Parameters = [shape, scale],
        Conditions = [Positive(shape, "shape"), Positive(scale, "scale")],
    };

    // E Sᵏ = meanᵏ·spread^(k(k−1)/2), where spread = exp σ² = 1 + cv².
    private static SizeLaw Lognormal(string name, Expr mean, Expr spread, Expr width) =>
        new(name, k => Expr.Pow(mean, k) * Expr.Pow(spread, k * (k - 1) / 2), _ => null, _ => null)
        {
            Parameters = [mean, width],
            Conditions = [Positive(mean, "mean"), Positive(width, "spread")],
        };

    // Two phases with balanced means have the transform (1 + c²·m·q)/(1 + (1 + c²)·m·q + (1 + c²)·m²q²/2).
    private static SizeLaw HyperExponential(Expr mean, Expr cv)
    {
        Symbol q = Symbol.Unchecked("#q");
        Expr x = mean * q, square = Expr.Pow(cv, 2);
        SizeLaw law = FromTransform((1 + (square * x)) / (1 + ((1 + square) * x * (1 + (x / 2)))), q);
        return new($"hyperexp(mean={mean}, cv={cv})", law._moment, law._transform, law._tail)
        {
            Parameters = [mean, cv],
            Conditions = [Positive(mean, "mean"), (new(cv, Relation.GreaterOrEqual, 1), "cv must be at least 1")],
        };
    }

    // β(q) = 1 − q·α(qI − T)⁻¹1, by Gauss and Jordan's elimination. No pivot vanishes, since each has q in it.
    private static SizeLaw PhaseType(Expr[] start, Expr[][] rates)
    {
        int n = start.Length;
        if (rates.Length != n || Array.Exists(rates, row => row.Length != n))
        {
            throw new InvalidInputException($"The matrix T must have {n} rows of {n} entries, as alpha has {n}.");
        }

        using var budget = Budget.Begin(CancellationToken.None);
        var space = new Workspace();
        Generator q = space.NewSymbol();
        Fraction[][] rows =
            [.. rates.Select((row, i) => row.Select((rate, j) => (i == j ? q.Value : 0) - space.Of(rate)).Append(Fraction.One).ToArray())];
        for (int pivot = 0; pivot < n; pivot++)
        {
            Fraction[] unit = Array.ConvertAll(rows[pivot], entry => entry / rows[pivot][pivot]);
            rows = [.. rows.Select((row, i) => i == pivot ? unit : [.. row.Select((entry, j) => entry - (row[pivot] * unit[j]))])];
        }

        SizeLaw law = FromTransform(
            (1 - (q.Value * Fraction.Sum(start.Select((p, i) => space.Of(p) * rows[i][n])))).ToExpr(), (Symbol)q.Formula!);
        static (Comparison, string) NotNegative(Expr value, string meaning) => (new(value, Relation.GreaterOrEqual, 0), meaning);
        string name =
            $"ph(alpha=[{string.Join(", ", start.AsEnumerable())}], " +
            $"T=[{string.Join(", ", rates.Select(row => $"[{string.Join(", ", row.AsEnumerable())}]"))}])";
        return new(name, law._moment, law._transform, law._tail)
        {
            Parameters = [.. start, .. rates.SelectMany(row => row)],
            Conditions =
            [
                .. start.Select(p => NotNegative(p, "alpha must have no negative entry")),
                NotNegative(1 - Expr.Add(start), "alpha must add up to no more than 1"),
                .. rates.SelectMany((row, i) => row.Where((_, j) => j != i)).Select(
                    r => NotNegative(r, "T must not be negative off its diagonal")),
                .. rates.Select(row => NotNegative(-Expr.Add(row), "no row of T may add up to more than 0")),
            ],
        };
    }
}
