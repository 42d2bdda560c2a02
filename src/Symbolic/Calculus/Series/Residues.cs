namespace PsSymbolic.Symbolic;

internal static class Residues
{
    /// <summary>The coefficient of 1/(x − a) in a series that holds all round the point.</summary>
    public static Expr Of(Expr formula, Symbol variable, Expr point, Workspace space, Budget budget)
    {
        var expansion = new Expansion(space, variable, point);
        Series<Fraction> series = expansion.Expand(formula);
        int unit = expansion.Ramification;
        foreach (int order in budget.Orders(series.Start, -unit))
        {
            _ = series[order];
        }

        if (expansion.UsedLogarithm || expansion.UsedSide || expansion.IsOnlyAlongLine)
        {
            throw new NotComputableException(
                $"A function in the formula is not analytic at {variable} = {point}: it has a cut or a branch point, or is abs. " +
                "There is no residue unless that cancels, and the engine cannot show that it does.");
        }

        // A residue of 0 has no denominator to show at which values of its symbols the point is a pole after all.
        Fraction residue = Infinities.SignOf(point) is not 0 and int side ? series[unit] * -side : series[-unit];
        IEnumerable<Expr> unseen = expansion.Leads.Where(lead => residue.IsZero && !space.Signs.Of(lead).IsStrict())
            .Select(lead => space.Of(lead.Numerator()).ToExpr()).Where(lead => !lead.FreeSymbols().IsEmpty);
        return FormulaAlgebra.Rationalized(residue).Assuming(unseen.Select(lead => new Comparison(lead, Relation.NotEqual, Expr.Zero)));
    }
}
