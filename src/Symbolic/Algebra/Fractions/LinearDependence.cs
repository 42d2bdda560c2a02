using System.Numerics;

namespace PsSymbolic.Symbolic;

/// <summary>Writes a fraction as a combination of others with rational multiples, by elimination on their numerators.</summary>
internal static class LinearDependence
{
    public static Rational[]? Find(Fraction target, List<Fraction> basis)
    {
        Monomial covered = default;
        basis.ForEach(member => covered = Monomial.Max(covered, member.Uses));
        if (basis.Count == 0 || (target.Space is { HasRetired: false } && !Array.TrueForAll(target.Uses.Variables(), v => covered[v] > 0)))
        {
            return null;
        }

        // Each row is a polynomial, with the combination of the given ones that makes it.
        Polynomial[] vectors = Fraction.InProportion([.. basis, target]);
        Dictionary<Monomial, (Polynomial Row, BigInteger[] Made)> pivots = [];
        for (int i = 0; i < vectors.Length; i++)
        {
            Polynomial row = vectors[i];
            var made = new BigInteger[vectors.Length];
            made[i] = BigInteger.One;
            while (!row.IsZero && pivots.TryGetValue(row.Monomials[0], out (Polynomial Row, BigInteger[] Made) pivot))
            {
                var ratio = new Rational(row.Leading, pivot.Row.Leading);
                row = (row * ratio.Denominator) - (pivot.Row * ratio.Numerator);
                Budget.Charge(8L * i);
                for (int j = 0; j <= i; j++)
                {
                    made[j] = (made[j] * ratio.Denominator) - (pivot.Made[j] * ratio.Numerator);
                }
            }

            if (!row.IsZero)
            {
                pivots[row.Monomials[0]] = (row, made);
            }
            else if (i == basis.Count)
            {
                return Array.ConvertAll(made[..i], multiple => new Rational(-multiple, made[^1]));
            }
        }

        return null;
    }
}
