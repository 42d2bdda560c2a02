namespace PsSymbolic.Symbolic;

internal sealed partial class Polynomial
{
    private const int MostRepeatedProducts = 8;

    public Polynomial Pow(int exponent)
    {
        if (exponent > MostRepeatedProducts && Count > 1)
        {
            CheckPower(exponent);
            return PowByRecurrence(exponent, Variables[0]);
        }

        // Sparse powers fill in, so that repeated multiplication by the short base beats squaring.
        Polynomial power = One;
        for (int i = 0; i < exponent; i++)
        {
            power *= this;
        }

        return power;
    }

    // Refuses a power that must have too many terms: each term with a variable of its own is raised apart from the rest.
    private void CheckPower(int exponent)
    {
        bool IsInOneTerm(int variable) => Monomials.Count(term => term[variable] > 0) == 1;
        double terms = 1;
        for (int k = Count > 64 ? 0 : Math.Min(Count - 1, Monomials.Count(term => term.Variables().Any(IsInOneTerm))); k > 0; k--)
        {
            terms *= (exponent + (double)k) / k;
        }

        Budget.CheckTerms((long)Math.Min(terms, int.MaxValue));
    }

    // With aⱼ and bₖ the coefficients of a and b = aⁿ from the top power of a variable down, J. C. P. Miller's recurrence is
    // k a₀ bₖ = Σ ((n+1)j − k) aⱼ bₖ₋ⱼ. It costs about one product of the base and the result.
    private Polynomial PowByRecurrence(int exponent, int variable)
    {
        int top = Monomial.Of(variable, (long)Degree(variable) * exponent)[variable];
        Polynomial[] parts = CoefficientsIn(variable);
        Array.Reverse(parts);
        int[] present = [.. Enumerable.Range(1, parts.Length - 1).Where(j => !parts[j].IsZero)];
        List<Polynomial> results = [parts[0].Pow(exponent)];
        var terms = new Builder();
        for (int k = 0; k <= top; k++)
        {
            if (k > 0)
            {
                var sum = new TermAccumulator(2 * results[^1].Count);
                for (int i = 0; i < present.Length && present[i] <= k; i++)
                {
                    sum.AddProduct(parts[present[i]] * (((exponent + 1L) * present[i]) - k), results[k - present[i]]);
                }

                (Polynomial multiple, Polynomial divisor) = (sum.ToPolynomial(), parts[0] * k);
                results.Add(divisor.Count == 1 ? multiple.DivideTerms(divisor.Monomials[0], divisor.Leading) : multiple / divisor);
            }

            for (int i = 0; i < results[k].Count; i++)
            {
                terms.Add(results[k].Monomials[i] * Monomial.Of(variable, top - k), results[k].Coefficients[i]);
            }
        }

        return terms.Build();
    }
}
