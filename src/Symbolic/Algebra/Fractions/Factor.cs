namespace PsSymbolic.Symbolic;

/// <summary>A primitive polynomial, irreducible unless of very high degree, of which a workspace holds one copy.</summary>
internal sealed class Factor(int id, Polynomial polynomial)
{
    private const int FewTerms = 6;

    private readonly Dictionary<int, Polynomial> _powers = new() { [0] = Polynomial.One, [1] = polynomial };
    private long[]? _image;

    public int Id { get; } = id;

    public Polynomial Polynomial { get; } = polynomial;

    /// <summary>The generator's number if the factor is a bare generator, and otherwise −1.</summary>
    public int Variable { get; } = polynomial.Count == 1 ? polynomial.Variables[0] : -1;

    public bool IsIrreducible { get; } = Factoring.IsComplete(polynomial);

    public Polynomial Pow(int exponent)
    {
        if (Variable >= 0)
        {
            return Polynomial.Variable(Variable, exponent);
        }

        if (!_powers.TryGetValue(exponent, out Polynomial? power))
        {
            power = _powers.TryGetValue(exponent - 1, out Polynomial? lower) ? lower * Polynomial : Polynomial.Pow(exponent);
            _powers[exponent] = power;
        }

        return power;
    }

    /// <summary>Divides this factor out of a polynomial as often as it goes, up to a bound, and returns how often.</summary>
    public int DivideOut(ref Polynomial dividend, int most)
    {
        if (!Polynomial.Degrees.Divides(dividend.Degrees))
        {
            return 0;
        }

        // Most trials fail, and an image modulo a prime shows it in one pass.
        int bound = dividend.Count <= FewTerms ? most : ImageMultiplicity(dividend, most), times = 0;
        for (; times < bound && dividend.TryDivide(Polynomial) is { } quotient; times++)
        {
            dividend = quotient;
        }

        return times;
    }

    private int ImageMultiplicity(Polynomial dividend, int most)
    {
        PrimeField field = PrimeField.Large;
        int kept = Polynomial.Variables[0], times = 0;
        _image ??= PrimeField.Image(Polynomial, kept);
        long[] image = PrimeField.Image(dividend, kept);
        if (_image.Length < 2 || image.Length == 0)
        {
            return most;
        }

        for (; times < most && field.Divide(image, _image) is (var quotient, []); times++)
        {
            image = quotient;
        }

        return times;
    }
}

/// <summary>A factor to a whole power, which is negative in a denominator.</summary>
internal readonly record struct FactorPower(Factor Factor, int Exponent);
