using System.Globalization;
using Xunit.Abstractions;

namespace PsSymbolic.Numeric.Tests;

public class TrustSweepTests(ITestOutputHelper output)
{
    /// <summary>The quick part. Set PSSYM_SWEEP to the number of cases for the full sweep.</summary>
    private const int QuickCases = 72;

    [Fact]
    public void A_quantile_on_an_atom_allows_for_the_blur_of_the_jump()
    {
        var question = new TrustCase(
            Discipline.ForegroundBackground, "steps", 0.0011040786199020736, 81096.10578538405, null, "quantile", 0.5624778948417479, 1e-7);
        Check.Holds(81096.10578538405 + 91.5, question.Answer(), 1e-7);
    }

    [Fact]
    public void Stated_errors_cover_the_distance_to_answers_with_more_digits()
    {
        int count = Environment.GetEnvironmentVariable("PSSYM_SWEEP") is { } asked
            ? int.Parse(asked, CultureInfo.InvariantCulture)
            : QuickCases;
        var outcomes = Enumerable.Range(0, count).AsParallel().Select(seed =>
        {
            TrustCase question = TrustCase.Draw(seed);
            (Estimate answer, Estimate reference) = (question.Answer(), question.Reference());
            double distance = answer.Value == reference.Value ? 0 : Math.Abs(answer.Value - reference.Value);

            // Only a reference that is clearly the better one can convict an error; a weaker one gets the benefit of its own.
            bool decisive = reference.Error <= answer.Error / 4;
            double ratio = distance == 0
                ? 0 : distance / (answer.Error + (decisive ? 0 : reference.Error) + 8 * Estimate.Epsilon * Math.Abs(answer.Value));
            return (Question: question, Answer: answer, Ratio: ratio, Decisive: decisive);
        }).ToList();

        var uncovered = outcomes.Where(outcome => !(outcome.Ratio <= 1)).ToList();
        output.WriteLine(
            $"{count} cases, {outcomes.Count(outcome => outcome.Decisive)} with a decisive reference: {uncovered.Count} not covered, " +
            $"worst ratio {outcomes.Max(outcome => outcome.Ratio):G2}, " +
            $"{outcomes.Count(outcome => outcome.Answer.MissesTolerance)} miss their tolerance");
        uncovered.ForEach(outcome => output.WriteLine(outcome.ToString()));
        Assert.InRange(uncovered.Count, 0, count / 1000);
        Assert.All(outcomes, outcome => Assert.InRange(outcome.Ratio, 0, 10));
        Assert.All(outcomes.Where(outcome => outcome.Question.Quantity == "tail"), outcome => Assert.InRange(outcome.Answer.Value, 0, 1));
    }
}
