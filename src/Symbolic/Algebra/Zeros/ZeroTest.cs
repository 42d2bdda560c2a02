namespace PsSymbolic.Symbolic;

/// <summary>
/// Finds the zeros that a canonical form does not show, such as cos(π/5) − (1 + √5)/4. A value is proved nonzero by a theorem or in ball
/// arithmetic, or zero by a <see cref="ZeroProof"/>. One with symbols counts as nonzero if it is so anywhere.
/// </summary>
internal sealed class ZeroTest(Workspace space)
{
    private const int FewBits = 96, ManyBits = 1024, MostBits = 8192;
    private const int PointsUsed = 8, PointsTried = 200;

    // A longer polynomial is not searched for a zero that nothing hangs on.
    private const int MostTermsTidied = 60;

    private readonly Dictionary<Polynomial, bool?> _decided = [];
    private readonly Dictionary<(int Precision, int Point), Enclosure> _enclosures = [];

    /// <summary>Whether the fraction is zero for all values of its symbols.</summary>
    /// <exception cref="NotComputableException">It is proved neither zero nor nonzero.</exception>
    public bool Vanishes(Fraction fraction) => Array.Exists(Suspects(fraction), part => Decide(part) ?? throw Undecided(part));

    /// <summary>Whether the fraction is short, and is proved zero.</summary>
    public bool IsProvedZero(Fraction fraction) => Array.Exists(Suspects(fraction), part =>
        part.Count <= MostTermsTidied && !Array.Exists(part.Variables, v => space[v].Formula is Sum or RootSum) && Decide(part) == true);

    /// <summary>Refuses a fraction that seems to be zero over a whole range of its symbols, as √(a²) − a is.</summary>
    public void RequireIsolatedZeros(Fraction fraction)
    {
        foreach (Polynomial part in Suspects(fraction))
        {
            bool SeemsZero(int point) =>
                !At(FewBits, point).Of(part).IsClearOfZero &&
                At(ManyBits, point).Of(part) is { IsClearOfZero: false, Radius.Log2: < -ManyBits / 2 };
            if (!IsConstant(part) && Points().Any(SeemsZero))
            {
                throw new NotComputableException(
                    $"The answer depends on whether {Quote(part)} is zero, which it is for a range of its symbols. " +
                    "Add an assumption that settles it.");
            }
        }
    }

    /// <summary>The sign of a polynomial without symbols, if it is proved real.</summary>
    public Sign? SignOf(Polynomial polynomial) =>
        !IsConstant(polynomial) ? null
        : Enclose(polynomial, ManyBits).Sign is { } sign ? SignArithmetic.Of(sign)
        : Decide(polynomial) is not { } isZero ? null
        : isZero ? Sign.Zero
        : Enclose(polynomial, MostBits).Sign is { } faint ? SignArithmetic.Of(faint) : null;

    /// <summary>The value of a fraction without symbols, or null for one with them.</summary>
    public Ball? ValueOf(Fraction fraction) =>
        Array.TrueForAll(fraction.Generators, generator => generator.Symbols.IsOne) ? At(ManyBits, 0).Of(fraction) : null;

    private bool IsConstant(Polynomial polynomial) => Array.TrueForAll(polynomial.Variables, variable => space[variable].Symbols.IsOne);

    private string Quote(Polynomial polynomial) => FormulaReader.Quote(space.Of(polynomial).ToString());

    private NotComputableException Undecided(Polynomial polynomial) => new(
        $"The answer depends on whether {Quote(polynomial)} is zero, which the engine can neither prove nor rule out. " +
        "Write it in a simpler form.");

    // The parts of the numerator whose generators may obey a relation that the workspace does not know.
    private Polynomial[] Suspects(Fraction fraction)
    {
        Polynomial[] suspects = IsIndependent(fraction.Body) ? [] : [fraction.Body];
        foreach ((Factor factor, int exponent) in fraction.Factors)
        {
            suspects = exponent < 0 || IsIndependent(factor.Polynomial) ? suspects : [.. suspects, factor.Polynomial];
        }

        return suspects;
    }

    private bool IsIndependent(Polynomial polynomial)
    {
        Generator? radical = null;
        return (polynomial.Count == 1 && Array.TrueForAll(polynomial.Variables, variable => IsNonzero(space[variable]))) ||
            AreIndependent(polynomial.Variables, isArgument: false, ref radical);
    }

    private bool IsNonzero(Generator generator) =>
        generator.Kind == GeneratorKind.Exp || (generator.Kind == GeneratorKind.Root && Suspects(generator.Argument).Length == 0);

    // By Eisenstein, a root of a formula with a simple factor has its full degree. By Lindemann and Weierstrass, exponentials of
    // algebraic functions are algebraically independent if their arguments are linearly so.
    private bool AreIndependent(int[] variables, bool isArgument, ref Generator? radical)
    {
        foreach (int variable in variables)
        {
            Generator generator = space[space[variable].Kind == GeneratorKind.Cos ? variable - 1 : variable];
            bool isIndependent = generator.Kind switch
            {
                GeneratorKind.Symbol => true,
                GeneratorKind.Root => (radical ??= generator) == generator &&
                    Array.Exists(generator.Argument.Factors, power => Math.Abs(power.Exponent) == 1) &&
                    Array.TrueForAll(generator.Argument.Generators, inner => inner.Kind == GeneratorKind.Symbol),
                GeneratorKind.Exp or GeneratorKind.Sin =>
                    !isArgument && !generator.StandsApart && AreIndependent(generator.Argument.Uses.Variables(), true, ref radical),
                _ => false,
            };
            if (!isIndependent)
            {
                return false;
            }
        }

        return true;
    }

    private bool? Decide(Polynomial polynomial)
    {
        if (_decided.TryGetValue(polynomial, out bool? known))
        {
            return known;
        }

        // A formula with symbols that has no value at any of the points, or too large a one, shows no sign of being zero.
        bool isConstant = IsConstant(polynomial);
        IEnumerable<Ball> Values(int bits) => (isConstant ? [0] : Points()).Select(point => At(bits, point).Of(polynomial));
        return _decided[polynomial] =
            Values(FewBits).Any(value => value.IsClearOfZero) ? false
            : ZeroProof.Exists(polynomial, space) ? true
            : Values(ManyBits).Any(value => value.IsClearOfZero) ? false
            : (isConstant ? Values(MostBits).First().IsClearOfZero : Values(ManyBits).All(value => value.Radius.Log2 > 0)) ? false
            : null;
    }

    private Ball Enclose(Polynomial constant, int mostBits) =>
        At(FewBits, 0).Of(constant) is { IsClearOfZero: true } value ? value : At(mostBits, 0).Of(constant);

    // Points where the assumptions hold, or any points if they leave too little room for one to be found.
    private IEnumerable<int> Points()
    {
        int found = 0;
        for (int point = 0; point < PointsTried && found < PointsUsed; point++)
        {
            if (space.Signs.Facts.TrueForAll(fact => At(FewBits, point).Of(fact.Polynomial).Sign >= 0))
            {
                found++;
                yield return point;
            }
        }

        for (int point = 0; found == 0 && point < PointsUsed; point++)
        {
            yield return point;
        }
    }

    private Enclosure At(int precision, int point) => _enclosures.TryGetValue((precision, point), out Enclosure? known)
        ? known
        : _enclosures[(precision, point)] = new(space, precision, point);
}
