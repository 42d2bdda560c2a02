namespace PsSymbolic.Numeric;

public abstract partial class JobSizes
{
    /// <summary>The time that a Markov chain takes to leave its phases.</summary>
    /// <param name="alpha">The chance of starting in each phase. They add up to 1.</param>
    /// <param name="generator">The rows of T: the rates between phases, with minus the rate of leaving each on the diagonal.</param>
    /// <exception cref="InvalidInputException">The numbers make no chain that surely ends.</exception>
    /// <exception cref="LimitExceededException">There are more than 100 phases.</exception>
    public static JobSizes PhaseType(IReadOnlyList<double> alpha, IReadOnlyList<IReadOnlyList<double>> generator)
    {
        ArgumentNullException.ThrowIfNull(alpha);
        ArgumentNullException.ThrowIfNull(generator);
        int phases = alpha.Count;
        if (phases > PhaseTypeSizes.MostPhases)
        {
            throw new LimitExceededException($"A law of {phases} phases is past the limit of {PhaseTypeSizes.MostPhases}.");
        }

        if (generator.Count != phases || generator.Any(row => row?.Count != phases))
        {
            throw new InvalidInputException(
                $"The matrix T must be square, with a row and a column for each of alpha's {phases} entries.");
        }

        double total = alpha.Sum(share => Require.NotNegative(share, "weight of a phase in alpha"));
        if (!(Math.Abs(total - 1) <= ShareSlack))
        {
            throw new InvalidInputException($"The weights in alpha must add up to 1, but they add up to {Require.Show(total)}.");
        }

        double[] exits = [.. generator.Select(ExitRate)];
        int[] kept = Spread(phases, i => alpha[i] > 0, (from, to) => generator[from][to] > 0);
        if (kept.Except(Spread(phases, i => exits[i] > 0, (to, from) => generator[from][to] > 0)).ToArray() is [int stuck, ..])
        {
            throw new InvalidInputException(
                $"A job in phase {stuck + 1} never ends, so the mean size is infinite. Some row of T that it reaches must add up to "
                    + "below 0.");
        }

        return kept.Length == 1 ? Exponential(1 / exits[kept[0]]) : InRange(new PhaseTypeSizes(new(
            [.. kept.Select(i => alpha[i] / total)],
            [.. kept.Select(i => kept.Select(j => i == j ? 0 : generator[i][j]).ToArray())],
            [.. kept.Select(i => exits[i])])));
    }

    private static double ExitRate(IReadOnlyList<double> row, int phase)
    {
        // The sum is taken of the decimals, so that −0.3 + 0.1 + 0.2 is 0.
        Symbolic.Rational sum = 0;
        for (int j = 0; j < row.Count; j++)
        {
            string place = $"in row {phase + 1}, column {j + 1} of T";
            double rate = j == phase ? Require.Positive(-row[j], $"negated entry {place}") : Require.NotNegative(row[j], $"rate {place}");
            if (rate > 0)
            {
                Within(rate, 1e-60, 1e60, $"rate {place}");
                sum -= Symbolic.Rational.FromDouble(row[j]);
            }
        }

        double exit = sum.ToDouble(), slack = 4 * Estimate.Epsilon * -row[phase];
        return exit > slack ? exit : exit >= -slack ? 0 : throw new InvalidInputException(
            $"Row {phase + 1} of T adds up to {Require.Show(-exit)}, but each row must add up to 0 or less.");
    }

    // The phases that links lead to from the seeds, the seeds included.
    private static int[] Spread(int phases, Func<int, bool> isSeed, Func<int, int, bool> links)
    {
        List<int> reached = [.. Enumerable.Range(0, phases).Where(isSeed)];
        for (int i = 0; i < reached.Count; i++)
        {
            int from = reached[i];
            reached.AddRange([.. Enumerable.Range(0, phases).Where(to => links(from, to) && !reached.Contains(to))]);
        }

        return [.. reached.Order()];
    }
}
