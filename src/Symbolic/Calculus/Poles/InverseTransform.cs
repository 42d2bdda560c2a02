namespace PsSymbolic.Symbolic;

/// <summary>
/// The inverse Laplace transform of Σ exp(−d·s)·R(s) with each R rational, as the sum of the residues of R(s)·exp(s(t − d)).
/// </summary>
internal static class InverseTransform
{
    private const int MostPolesJoined = 3;

    public static Expr Of(Fraction transform, Generator s, Symbol time)
    {
        Workspace space = s.Value.Space!;
        if (space.Assumptions.Decide(new(time, Relation.Greater, Expr.Zero)) is null)
        {
            space.Signs.Assume(new(time, Relation.Greater, Expr.Zero));
        }

        List<Expr> pieces = [];
        foreach ((Fraction delay, Fraction rational) in Delays(transform, s))
        {
            Sign sign = space.Signs.Of(delay), started = space.Signs.Of(space[time].Value - delay);
            if (sign == Sign.Negative || space.Signs.OfImaginaryPart(delay).IsStrict())
            {
                throw new NotComputableException(
                    $"The factor exp({(-delay * s.Value).ToExpr()}) grows with {s.Formula}, as no transform does.");
            }

            if (Poles.Degree(rational, s) >= 0)
            {
                throw new NotComputableException(
                    $"The transform does not fall to 0 as {s.Formula} grows, so its inverse has an impulse, which is no formula. " +
                    "Take away its polynomial part.");
            }

            if (started != Sign.Negative)
            {
                Expr elapsed = (space[time].Value - delay).ToExpr();
                bool hasStarted = delay.IsZero || started.IsWithin(Sign.NotNegative);
                Expr piece = hasStarted
                    ? OfRational(rational, s, elapsed)
                    : Delayed(rational, s, elapsed, new(time, Relation.Less, delay.ToExpr()));
                pieces.Add(sign.IsWithin(Sign.NotNegative) ? piece : piece.Assuming([new(delay.ToExpr(), Relation.GreaterOrEqual, 0)]));
            }
        }

        return Expr.Add(pieces);
    }

    /// <summary>The transform as Σ exp(−Delay·s)·Rational.</summary>
    public static List<(Fraction Delay, Fraction Rational)> Delays(Fraction transform, Generator s) =>
        TryDelays(transform, s) ?? throw OutsideClass(s);

    public static List<(Fraction Delay, Fraction Rational)>? TryDelays(Fraction transform, Generator s)
    {
        if (Array.Exists(transform.Generators, g => g != s && g.DependsOn(s) && g.Kind != GeneratorKind.Exp) ||
            Kernels.Split(transform, s) is not { } terms)
        {
            return null;
        }

        List<(Fraction Delay, Fraction Rational)> parts = [];
        foreach ((Fraction kernel, Fraction coefficient) in terms)
        {
            Fraction delay = -Derivative.Of(kernel, s) / kernel;
            if (delay.DependsOn(s))
            {
                return null;
            }

            Fraction rational = coefficient * s.Value.Space!.Substitute(kernel, s, Fraction.Zero);
            int place = parts.FindIndex(part => part.Delay.SameAs(delay));
            parts.Add((delay, place < 0 ? rational : rational + parts[place].Rational));
            if (place >= 0)
            {
                parts.RemoveAt(place);
            }
        }

        return parts.FindAll(part => !part.Rational.Vanishes());
    }

    /// <summary>The inverse of a proper rational function, at a time given as a formula.</summary>
    public static Expr OfRational(Fraction rational, Generator s, Expr time)
    {
        Workspace space = s.Value.Space!;
        Fraction t = time is Symbol ? space.Of(time) : space.NewSymbol($"({time})").Value;
        List<Fraction> terms = Poles.Of(rational, s).SelectMany(pole => Residues(pole, space, t)).ToList();
        Expr best = Expr.Add(terms.Select(term => term.ToExpr()).OrderBy(Ink.IsNegative));
        best = terms.Count is > 1 and <= MostPolesJoined ? space.Typesetter.Shorter(best, Fraction.Sum(terms).ToExpr()) : best;
        return time is Symbol ? best : best.Substitute((Symbol)t.ToExpr(), time);
    }

    private static NotComputableException OutsideClass(Generator s) => new(
        $"A formula for the inverse needs ratios of polynomials in {s.Formula}, with delays exp(-d*{s.Formula}) in the numerator only. " +
        "Invert this transform numerically instead.");

    // A piece that starts from 0 is f(max(t − d, 0)). One that starts with a jump has its value from the right at t = d.
    private static Expr Delayed(Fraction rational, Generator s, Expr elapsed, Comparison isEarly) => Poles.Degree(rational, s) < -1
        ? OfRational(rational, s, Expr.Max(elapsed, Expr.Zero))
        : Expr.If(isEarly, Expr.Zero, OfRational(rational, s, elapsed));

    /// <summary>The residues of the fraction times exp(s·t) at the roots of one factor.</summary>
    public static Fraction[] Residues(Pole pole, Workspace space, Fraction t)
    {
        if (pole.Factor.Degree == 1)
        {
            return [pole.Amplitude(pole.Center, t) * space.Exp(pole.Center * t)];
        }

        if (pole.Factor.Degree > 2)
        {
            Generator root = space.NewSymbol();
            Fraction term = pole.Amplitude(root.Value, t) * space.Opaque(Expr.Exp((root.Value * t).ToExpr())).Value;
            return [space.Of(RootSums.Unevaluated(pole.Factor.At(root.Value), root, term))];
        }

        (Fraction radical, bool isComplex) = Poles.Discriminant(pole.Factor, space);
        Fraction center = pole.Center, offset = radical / pole.Factor[2] / 2;
        offset *= offset.Scale.Sign;
        if (!isComplex)
        {
            return Array.ConvertAll([center + offset, center - offset], root => pole.Amplitude(root, t) * space.Exp(root * t));
        }

        // At r = α ± iω the amplitude is a ± iω·b, and the pair adds up to 2·exp(αt)·(a·cos ωt − ω·b·sin ωt).
        Fraction a = pole.Amplitude(center, t), b = pole.Amplitude(center + 1, t) - a;
        Expr angle = (offset * t).ToExpr();
        (Fraction cos, Fraction sin) = (space.Opaque(Expr.Cos(angle)).Value, space.Opaque(Expr.Sin(angle)).Value);
        return [2 * space.Exp(center * t) * ((a * cos) - (offset * b * sin))];
    }
}
