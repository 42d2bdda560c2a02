using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>One result of a derivation.</summary>
/// <param name="Quantity">Its name, such as <c>mean</c>, <c>moment</c> or <c>transform</c>.</param>
/// <param name="Order">The order of a moment.</param>
/// <param name="Formula">The formula as a paper would print it, with abbreviations.</param>
/// <param name="Where">The abbreviations that it uses. Each may use those before it.</param>
public sealed record DerivedFormula(string Quantity, int? Order, Expr Formula, ImmutableArray<KeyValuePair<Symbol, Expr>> Where)
{
    /// <summary>The formula in the model's own symbols, with every abbreviation put in.</summary>
    public Expr Expanded()
    {
        Dictionary<Symbol, Expr> values = [];
        foreach ((Symbol name, Expr value) in Where)
        {
            values[name] = value.Substitute(values);
        }

        return Formula.Substitute(values);
    }
}

/// <summary>One step of a derivation: a sentence, and as a rule the equation that it leads to.</summary>
/// <param name="Text">What is done.</param>
/// <param name="Left">The left side of the equation, if there is one.</param>
/// <param name="Right">Its right side, or a formula that stands alone.</param>
public sealed record DerivationStep(string Text, Expr? Left, Expr? Right)
{
    /// <summary>Where a step that is taken as given comes from. It is null if the engine computed the step from those before it.</summary>
    public string? Source { get; init; }
}

/// <summary>What to derive, beyond the model itself.</summary>
public sealed record DeriveOptions
{
    /// <summary>The highest order of a moment that can be asked for.</summary>
    public const int MostMoments = 40;

    /// <summary>The size served per unit time. The default is 1.</summary>
    public Expr Capacity { get; init; } = Expr.One;

    /// <summary>How many moments to give beside the mean and variance.</summary>
    public int Moments { get; init; }

    /// <summary>What to assume. Where these leave it open, parameters are positive and the load is below 1.</summary>
    public Assumptions Assumptions { get; init; } = Assumptions.None;
}

/// <summary>The formulas derived for a model, with what was assumed and how they were found. Immutable and safe across threads.</summary>
public sealed class Derivation
{
    private const int MostNodesSimplified = 2000;

    internal Derivation(ImmutableArray<DerivedFormula> formulas, Assumptions assumptions, ImmutableArray<string> notes,
        ImmutableArray<DerivationStep> steps) =>
        (Formulas, Assumptions, Notes, Steps) = (formulas, assumptions, notes, steps);

    /// <summary>The results. One with no closed form is left out, and a note says so.</summary>
    public ImmutableArray<DerivedFormula> Formulas { get; }

    /// <summary>All that was assumed, by the caller or by default.</summary>
    public Assumptions Assumptions { get; }

    /// <summary>Remarks for the reader.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>The derivation as a paper would show it.</summary>
    public ImmutableArray<DerivationStep> Steps { get; }

    /// <summary>The mean, in the model's own symbols.</summary>
    public Expr Mean => this["mean"];

    /// <summary>The variance, in the model's own symbols.</summary>
    public Expr Variance => this["variance"];

    /// <summary>The transform, in s and the model's own symbols.</summary>
    public Expr Transform => this["transform"];

    /// <summary>A result in the model's own symbols.</summary>
    /// <exception cref="NotComputableException">It was not derived.</exception>
    public Expr this[string quantity, int? order = null]
    {
        get
        {
            DerivedFormula row = Formulas.FirstOrDefault(row => row.Quantity == quantity && row.Order == order)
                ?? throw new NotComputableException(
                    $"No formula was derived for the {quantity}{(order is null ? "" : $" of order {order}")}. {string.Join(' ', Notes)}");

            // A lone abbreviation is the load, which leaves ratios within ratios when it is put in.
            Expr whole = row.Expanded();
            return row.Where.Length == 1 && row.Formula.Size <= MostNodesSimplified ? whole.Simplify(whole.Domain) : whole;
        }
    }

    /// <summary>A moment, in the model's own symbols. <see cref="DeriveOptions.Moments"/> must have asked for it.</summary>
    public Expr Moment(int order) => this["moment", order];
}
