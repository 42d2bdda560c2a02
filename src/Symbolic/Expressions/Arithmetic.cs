using System.Collections.Immutable;

namespace PsSymbolic.Symbolic;

/// <summary>Two or more terms added. None is a sum or 0, and at most one is a number. A difference has a term with the factor −1.</summary>
public sealed class Sum : Expr
{
    private Sum(ImmutableArray<Expr> terms)
        : base(0x200, terms)
    {
    }

    /// <summary>The terms, in the order written.</summary>
    public ImmutableArray<Expr> Terms => Operands;

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out ImmutableArray<Expr> terms) => terms = Terms;

    internal static Expr Of(IEnumerable<Expr> parts)
    {
        var terms = new List<Expr>();
        Rational number = 0;
        int numberPlace = 0;
        List<Comparison>? lifted = null;
        foreach (Expr given in parts)
        {
            Expr part = Lift(given, ref lifted);
            foreach (Expr term in part is Sum ? part.Operands.AsSpan() : new ReadOnlySpan<Expr>(in part))
            {
                if (term is Number(var value))
                {
                    numberPlace = number.IsZero ? terms.Count : numberPlace;
                    number = FormulaLimits.Checked(number + value);
                }
                else
                {
                    terms.Add(term);
                }
            }
        }

        if (!number.IsZero)
        {
            terms.Insert(numberPlace, number);
        }

        return Restore(terms.Count switch { 0 => Zero, 1 => terms[0], _ => new Sum([.. terms]) }, lifted);
    }

    private protected override Expr With(Expr[] operands) => Of(operands);
}

/// <summary>
/// Two or more factors multiplied, none of them a product. A number, never 0 or 1, comes first. Divisors come last, as powers with a
/// negative number for exponent.
/// </summary>
public sealed class Product : Expr
{
    private Product(ImmutableArray<Expr> factors)
        : base(0x300, factors)
    {
    }

    /// <summary>The factors.</summary>
    public ImmutableArray<Expr> Factors => Operands;

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out ImmutableArray<Expr> factors) => factors = Factors;

    internal static Expr Of(IEnumerable<Expr> parts)
    {
        List<Expr> factors = [];
        List<Expr>? divisors = null;
        Rational number = 1;
        List<Comparison>? lifted = null;
        foreach (Expr given in parts)
        {
            Expr part = Lift(given, ref lifted);
            foreach (Expr factor in part is Product ? part.Operands.AsSpan() : new ReadOnlySpan<Expr>(in part))
            {
                if (factor is Number(var value))
                {
                    number = FormulaLimits.Checked(number * value);
                }
                else
                {
                    (factor is Power { IsDivisor: true } ? divisors ??= [] : factors).Add(factor);
                }
            }
        }

        if (number.IsZero && factors.Contains(Infinity))
        {
            throw new InvalidInputException("The formula multiplies zero by infinity, which has no value.");
        }

        if (number.IsZero)
        {
            return Restore(Zero, lifted);
        }

        MergeRepeats(factors);
        if (!number.IsOne)
        {
            factors.Insert(0, number);
        }

        if (divisors is not null)
        {
            MergeRepeats(divisors);
            factors.AddRange(divisors);
        }

        return Restore(factors.Count switch { 0 => One, 1 => factors[0], _ => new Product([.. factors]) }, lifted);
    }

    private protected override Expr With(Expr[] operands) => Of(operands);

    /// <summary>Writes x·x² as x³. It works on one side of the fraction line, so nothing cancels.</summary>
    private static void MergeRepeats(List<Expr> side)
    {
        static (Expr Base, Expr Exponent) Split(Expr factor) =>
            factor is Power(var value, Number { Value.IsInteger: true } exponent) ? (value, exponent) : (factor, One);

        if (side.Count < 2)
        {
            return;
        }

        var places = new Dictionary<Expr, int>();
        int kept = 0;
        for (int i = 0; i < side.Count; i++)
        {
            (Expr value, Expr exponent) = Split(side[i]);
            if (value is Symbol or Sum && !places.TryAdd(value, kept))
            {
                side[places[value]] = Pow(value, Split(side[places[value]]).Exponent + exponent);
            }
            else
            {
                side[kept++] = side[i];
            }
        }

        side.RemoveRange(kept, side.Count - kept);
    }
}

/// <summary>
/// The principal value of a power. A square root has the exponent 1/2. Under a whole exponent the base is no number, product or power.
/// </summary>
public sealed class Power : Expr
{
    private Power(Expr value, Expr exponent)
        : base(0x400, [value, exponent])
    {
    }

    /// <summary>What is raised.</summary>
    public Expr Base => Operands[0];

    /// <summary>The exponent.</summary>
    public Expr Exponent => Operands[1];

    /// <summary>Whether the exponent is a negative number.</summary>
    internal bool IsDivisor => Exponent is Number { Value.Sign: < 0 };

    /// <summary>Takes the node apart in a pattern.</summary>
    public void Deconstruct(out Expr value, out Expr exponent) => (value, exponent) = (Base, Exponent);

    internal static Expr Of(Expr value, Expr exponent)
    {
        List<Comparison>? lifted = null;
        return Restore(Folded(Lift(value, ref lifted), Lift(exponent, ref lifted)), lifted);
    }

    private protected override Expr With(Expr[] operands) => Of(operands[0], operands[1]);

    private static Expr Folded(Expr value, Expr exponent)
    {
        if (value is FunctionCall(FunctionKind.Exp, [Number { Value.IsOne: true }]))
        {
            return Exp(exponent);
        }

        if (exponent is not Number(var power))
        {
            return new Power(value, exponent);
        }

        if (power.IsZero || power.IsOne)
        {
            return power.IsZero ? One : value;
        }

        if (power.Bits > 16 && power.Abs() > FormulaLimits.Exponent)
        {
            throw new LimitExceededException($"An exponent in the formula is past the limit of {FormulaLimits.Exponent}.");
        }

        // (a b)^n = a^n b^n and (a^b)^n = a^(b n) hold on every branch when n is whole, and only then.
        return value switch
        {
            Number(var number) => OfNumber(number, power) ?? new Power(value, exponent),
            Product when power.IsInteger => Multiply(value.Operands.Select(factor => Of(factor, exponent))),
            Power(var inner, var innerExponent) when power.IsInteger => Of(inner, innerExponent * exponent),
            _ => new Power(value, exponent),
        };
    }

    private static Expr? OfNumber(Rational value, Rational power)
    {
        if (value.IsZero || value.IsOne)
        {
            return value.IsZero && power.Sign < 0 ? throw Rational.DivisionByZero() : (Expr)value;
        }

        if (!power.IsInteger)
        {
            return power.Denominator == 2 && value.ExactSqrt() is { } root ? OfNumber(root, power.Numerator) : null;
        }

        int whole = (int)power.Numerator;
        return (value.Bits - 1) * Math.Abs(whole) > FormulaLimits.NumberBits
            ? throw FormulaLimits.NumberTooLong()
            : (Expr)FormulaLimits.Checked(value.Pow(whole));
    }
}
