namespace PsSymbolic.Numeric.Tests;

/// <summary>Exact references for the queue length that use no transform.</summary>
internal static class QueueChains
{
    /// <summary>The law of L(t) for sizes that start in phase 0 with chance <c>first</c>, else in phase 1, by uniformisation.</summary>
    /// <remarks>A job leaves phase i at <c>rates[i]</c>; from phase 0 it goes on to phase 1 with chance <c>onward</c>.</remarks>
    public static double[] TwoPhases(
        bool sharing, double first, double[] rates, double onward, double arrivalRate, int initial, double time)
    {
        // Under PS a state counts the jobs in each phase. Under FCFS it is the jobs present and the phase of the one in service.
        const int Most = 70;
        IEnumerable<(int, int, double)> Fresh(int a, int b, double rate) => sharing
            ? [(a + 1, b, rate * first), (a, b + 1, rate * (1 - first))]
            : a > 0 ? [(a + 1, b, rate)] : [(1, 0, rate * first), (1, 1, rate * (1 - first))];
        IEnumerable<(int, int, double)> Next(int a, double rate) =>
            a == 0 ? [(0, 0, rate)] : [(a, 0, rate * first), (a, 1, rate * (1 - first))];
        IEnumerable<(int A, int B, double Rate)> Served(int a, int b) => (sharing, a, b) switch
        {
            (_, 0, 0) or (false, 0, _) or (false, _, > 1) => [],
            (true, _, _) =>
            [
                (a - 1, b + 1, rates[0] * a / (a + b) * onward), (a - 1, b, rates[0] * a / (a + b) * (1 - onward)),
                (a, b - 1, rates[1] * b / (a + b)),
            ],
            (false, _, 0) => [(a, 1, rates[0] * onward), .. Next(a - 1, rates[0] * (1 - onward))],
            _ => Next(a - 1, rates[1]),
        };
        var states =
            (from a in Enumerable.Range(0, Most) from b in Enumerable.Range(0, sharing ? Most - a : 2) select (A: a, B: b)).ToArray();
        (int From, int To, double Rate)[] Moves(Func<int, int, IEnumerable<(int A, int B, double Rate)>> moves) =>
        [
            .. from s in states from m in moves(s.A, s.B)
               where m.Rate > 0 && m.A + m.B < Most
               select (s.A * Most + s.B, m.A * Most + m.B, m.Rate),
        ];
        static double[] Step(double[] law, (int From, int To, double Rate)[] moves, double speed)
        {
            double[] next = [.. law];
            foreach ((int from, int to, double rate) in moves)
            {
                next[from] -= law[from] * rate / speed;
                next[to] += law[from] * rate / speed;
            }

            return next;
        }

        double[] law = new double[Most * Most], lengths = new double[Most];
        law[0] = 1;
        for (int i = 0; i < initial; i++)
        {
            law = Step(law, Moves((a, b) => Fresh(a, b, 1)), 1);
        }

        var all = Moves((a, b) => Fresh(a, b, arrivalRate).Concat(Served(a, b)));
        double speed = arrivalRate + rates.Max();
        foreach (double weight in Poisson(speed * time))
        {
            Array.ForEach(states, s => lengths[sharing ? s.A + s.B : s.A] += weight * law[s.A * Most + s.B]);
            law = Step(law, all, speed);
        }

        return lengths;
    }

    /// <summary>The same under LCFS, for sizes of one phase each. A state's binary digits after a leading 1 are the jobs' phases.</summary>
    public static double[] Stack(double first, double[] rates, double arrivalRate, int initial, double time)
    {
        const int Most = 18;
        double speed = arrivalRate + rates.Max();
        double[] law = new double[1 << Most], lengths = new double[Most];
        for (int state = 1 << initial; state < 2 << initial; state++)
        {
            law[state] = Math.Pow(1 - first, int.PopCount(state) - 1) * Math.Pow(first, initial + 1 - int.PopCount(state));
        }

        foreach (double weight in Poisson(speed * time))
        {
            var next = new double[2 * law.Length];
            for (int state = 1; state < 1 << Most; state++)
            {
                double leaves = state == 1 ? 0 : law[state] * rates[state & 1] / speed, comes = law[state] * arrivalRate / speed;
                lengths[int.Log2(state)] += weight * law[state];
                next[state] += law[state] - leaves - comes;
                next[state / 2] += leaves;
                next[2 * state] += comes * first;
                next[2 * state + 1] += comes * (1 - first);
            }

            law = next[..law.Length];
        }

        return lengths;
    }

    /// <summary>The law of L(t) for Erlang sizes of mean 1 under FCFS. A state is the number of phases that are left to serve.</summary>
    public static double[] ErlangSizes(int phases, double arrivalRate, int initial, double time)
    {
        const int Most = 120;
        double speed = arrivalRate + phases;
        double[] law = new double[Most * phases + 1], lengths = new double[Most + 1];
        law[initial * phases] = 1;
        foreach (double weight in Poisson(speed * time))
        {
            var next = new double[law.Length + phases];
            for (int left = 0; left < law.Length; left++)
            {
                lengths[(left + phases - 1) / phases] += weight * law[left];
                next[left + phases] += law[left] * arrivalRate / speed;
                next[Math.Max(left - 1, 0)] += law[left] * phases / speed;
            }

            law = next[..law.Length];
        }

        return lengths;
    }

    /// <summary>The law of L(t) for unit sizes under FCFS: L(t + 1) is L(t), less one if it can be, plus the arrivals between.</summary>
    public static double[] UnitSizes(double arrivalRate, int initial, double time)
    {
        double[] law = [.. new double[initial], .. Poisson(arrivalRate * (time % 1))], arrivals = Poisson(arrivalRate);
        for (int step = 1; step <= time; step++)
        {
            var next = new double[Math.Min(law.Length + arrivals.Length, 400)];
            for (int length = 0; length < law.Length; length++)
            {
                for (int added = 0; added < arrivals.Length && length + added < next.Length; added++)
                {
                    next[Math.Max(length - 1, 0) + added] += law[length] * arrivals[added];
                }
            }

            law = next;
        }

        return law;
    }

    /// <summary>The law of the sum of so many sizes, each drawn evenly from whole numbers.</summary>
    public static double[] SumOf(int jobs, int[] sizes)
    {
        double[] law = [1];
        for (int job = 0; job < jobs; job++)
        {
            var next = new double[law.Length + sizes.Max()];
            for (int sum = 0; sum < law.Length; sum++)
            {
                Array.ForEach(sizes, size => next[sum + size] += law[sum] / sizes.Length);
            }

            law = next;
        }

        return law;
    }

    public static (double Mean, double Variance) Moments(double[] law)
    {
        double mean = law.Select((p, k) => p * k).Sum();
        return (mean, law.Select((p, k) => p * (k - mean) * (k - mean)).Sum());
    }

    /// <summary><see cref="Check.Holds"/> for a reference whose doubt is relative, as that of a chain is.</summary>
    public static void Holds(double expected, Estimate actual, double allowed, double doubt = 2e-14) =>
        Check.Holds(expected, actual, allowed, doubt * Math.Abs(expected));

    private static double[] Poisson(double mean)
    {
        var weights = new List<double> { Math.Exp(-mean) };
        while (weights.Count < mean || weights[^1] > 1e-22)
        {
            weights.Add(weights[^1] * mean / weights.Count);
        }

        return [.. weights];
    }
}
