using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>A law of job sizes whose parameters are formulas. Immutable and safe across threads.</summary>
public sealed partial class SizeLaw
{
    private readonly Func<int, Expr> _moment;
    private readonly Func<Expr, Expr?> _transform;
    private readonly Func<Expr, Expr?> _tail;

    private SizeLaw(string name, Func<int, Expr> moment, Func<Expr, Expr?> transform, Func<Expr, Expr?> tail) =>
        (Name, _moment, _transform, _tail) = (name, moment, transform, tail);

    /// <summary>The mean size.</summary>
    public Expr Mean => Moment(1);

    /// <summary>The law as <see cref="Parse"/> reads it.</summary>
    internal string Name { get; }

    /// <summary>Every formula that the law was given.</summary>
    internal ImmutableArray<Expr> Parameters { get; private init; } = [];

    /// <summary>What must hold of the parameters for this to be a law, each with the words for a model that breaks it.</summary>
    internal ImmutableArray<(Comparison Condition, string Meaning)> Conditions { get; private init; } = [];

    /// <summary>The sizes that have a probability of their own.</summary>
    internal ImmutableArray<(Expr Size, Expr Weight)> Atoms { get; private init; } = [];

    /// <summary>The size of every job, if all have the same.</summary>
    internal Expr? OnlySize => Atoms is [var only] && only.Weight == Expr.One ? only.Size : null;

    /// <summary>For a tail that falls as a power, the exponents that an order must stay below for its moment to be finite.</summary>
    internal ImmutableArray<Expr> TailIndices { get; private init; } = [];

    /// <summary>Whether the law is known only by its moments.</summary>
    internal bool IsGeneral { get; private init; }

    /// <summary>The moment E Sᵏ, or inf if it is known to diverge.</summary>
    /// <exception cref="NotComputableException">The moment has no closed form.</exception>
    public Expr Moment(int order)
    {
        PowerSeries.CheckOrder(order, 0);
        return order == 0 ? Expr.One
            : TailIndices.Any(index => index is Number(var value) && value <= order) ? Expr.Infinity
            : _moment(order);
    }

    /// <summary>The transform E exp(−qS), or null if it has no closed form.</summary>
    public Expr? Transform(Expr q) => _transform(q);

    /// <summary>The probability P(S &gt; size) for a size that is not negative, or null if it has no closed form.</summary>
    public Expr? Tail(Expr size) => _tail(size);

    /// <summary>The law as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => Name;

    /// <summary>The law of the service time, which is the size over the capacity.</summary>
    internal SizeLaw Over(Expr capacity) => capacity == Expr.One ? this
        : new(Name, k => _moment(k) / Expr.Pow(capacity, k), q => _transform(q / capacity), x => _tail(x * capacity))
        {
            Parameters = Parameters,
            Conditions = Conditions,
            Atoms = [.. Atoms.Select(atom => (atom.Size / capacity, atom.Weight))],
            TailIndices = TailIndices,
            IsGeneral = IsGeneral,
        };
}
