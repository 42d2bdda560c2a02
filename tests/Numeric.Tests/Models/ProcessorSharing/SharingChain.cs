namespace PsSymbolic.Numeric.Tests;

/// <summary>
/// The Markov chain of the others present while a job of exponential size waits, with unit service rate. Uniformised, all its
/// terms are positive, so the farthest tail keeps its digits.
/// </summary>
internal static class SharingChain
{
    /// <summary>The tail of a random job that finds <paramref name="found"/> others, or the steady state for null.</summary>
    public static double Tail(double arrivalRate, int? found, double time)
    {
        double rate = arrivalRate + 1, jumps = rate * time;
        int steps = (int)(jumps + 12 * Math.Sqrt(jumps) + 40);
        int states = steps + (found ?? (int)(45 / -Math.Log(arrivalRate))) + 2;
        double[] stays = [.. Enumerable.Repeat(1.0, states + 1)];
        double tail = 0, logWeight = -jumps;
        for (int step = 0; step <= steps; step++)
        {
            double present = found is { } n
                ? stays[n]
                : Enumerable.Range(0, states).Sum(k => (1 - arrivalRate) * Math.Pow(arrivalRate, k) * stays[k]);
            tail += Math.Exp(logWeight) * present;
            logWeight += Math.Log(jumps / (step + 1));
            double[] before = [.. stays];
            for (int k = 0; k < states; k++)
            {
                stays[k] = (arrivalRate * before[k + 1] + (k == 0 ? 0 : k / (k + 1.0) * before[k - 1])) / rate;
            }
        }

        return tail;
    }
}
