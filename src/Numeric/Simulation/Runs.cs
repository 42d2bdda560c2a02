using System.Runtime.CompilerServices;

namespace PsSymbolic.Numeric;

/// <summary>The event loops, for whichever scheduler a discipline has.</summary>
internal abstract class Runs
{
    /// <summary>
    /// Runs whole busy periods until <paramref name="quota"/> jobs have come, and returns how many periods. The queue starts afresh in
    /// each, so by Wald's identity the sums need no warm-up.
    /// </summary>
    public abstract long Stationary(ArrivalStream arrivals, long quota, TimeTally sojourns, LengthTally lengths);

    /// <summary>
    /// As <see cref="Stationary"/>, but an arrival has the given <paramref name="chance"/> to be replaced, in a copy of the queue, by a
    /// job of the given <paramref name="size"/>, whose sojourn among the <paramref name="later"/> arrivals is measured.
    /// </summary>
    public abstract long Probed(ArrivalStream arrivals, ArrivalStream later, long quota, double size, double chance, TimeTally sojourns);

    /// <summary>The sojourn time of a job that finds jobs of the sizes <paramref name="others"/>.</summary>
    public abstract double Among(ReadOnlySpan<double> others, double size, ArrivalStream arrivals);

    /// <summary>One path from <paramref name="initial"/> fresh jobs, counted at the ascending <paramref name="times"/>.</summary>
    public abstract void Path(ArrivalStream arrivals, int initial, double[] times, double maxAge, LengthTally[] lengths);

    /// <summary>The sojourn time of each job of a trace, whose arrival times ascend.</summary>
    public abstract double[] Replay(ReadOnlySpan<double> arrivals, ReadOnlySpan<double> sizes, double capacity, Action<double> onProgress);
}

internal sealed class Runs<TScheduler> : Runs
    where TScheduler : struct, IScheduler<TScheduler>
{
    // Stamps rise in the order of arrival.
    private const double Tagged = 1, Later = 2;

    private readonly TScheduler _empty = new();

    // Scratch space for one replication at a time, so an instance serves one thread.
    private TScheduler _scratch = new();

    public override long Stationary(ArrivalStream arrivals, long quota, TimeTally sojourns, LengthTally lengths)
    {
        const int Block = ArrivalStream.BlockLength;
        var queue = new TScheduler();
        double[] finished = [];
        double clock = 0;
        for (long periods = 0; ;)
        {
            int needed = (int)Math.Clamp(quota - arrivals.Taken, 0, Block + 1);
            queue.Reserve(Block);
            Storage.Reserve(ref finished, queue.Count + Block + 1);
            (double[] gaps, double[] sizes) = arrivals.NextBlock();
            var block = new BlockState
            {
                Gaps = gaps,
                Sizes = sizes,
                Finished = finished,
                TimeAtLength = lengths.UpTo(queue.Count + Block),
                Clock = clock,
            };
            queue.Add(sizes[0], clock);
            bool isOver = false;
            while (block.Job < Block && !isOver)
            {
                int shortQueue = 0;
                if (typeof(TScheduler) == typeof(SharingScheduler) && SharingSprint.IsSupported && block.Job < Math.Min(Block, needed) - 1)
                {
                    shortQueue = SharingSprint.Entry;
                    if (queue.Count <= shortQueue)
                    {
                        Unsafe.As<TScheduler, SharingScheduler>(ref queue).Sprint(ref block, Math.Min(Block, needed) - 1);
                    }
                }

                isOver = ServeBlock(ref queue, ref block, needed, shortQueue);
            }

            sojourns.Add(finished.AsSpan(0, block.FinishedCount));
            (clock, periods) = (block.Clock, periods + block.Periods);
            if (isOver)
            {
                return periods;
            }
        }
    }

    public override long Probed(ArrivalStream arrivals, ArrivalStream later, long quota, double size, double chance, TimeTally sojourns)
    {
        var queue = new TScheduler();
        long periods = 0;
        while (queue.Count > 0 || arrivals.Taken < quota)
        {
            periods += queue.Count == 0 ? 1 : 0;
            if (arrivals.Random.NextUniform() < chance)
            {
                _scratch.CopyFrom(queue);
                sojourns.Add(Follow(size, later));
            }

            (double gap, double next) = arrivals.Next();
            Admit(ref queue, next, 0);
            Advance(ref queue, gap);
        }

        return periods;
    }

    public override double Among(ReadOnlySpan<double> others, double size, ArrivalStream arrivals)
    {
        _scratch.CopyFrom(_empty);
        foreach (double other in others)
        {
            Admit(ref _scratch, other, 0);
        }

        return Follow(size, arrivals);
    }

    public override void Path(ArrivalStream arrivals, int initial, double[] times, double maxAge, LengthTally[] lengths)
    {
        _scratch.CopyFrom(_empty);
        for (int i = 0; i < initial; i++)
        {
            Admit(ref _scratch, arrivals.Next().Size, 0);
        }

        double clock = 0;
        (double arrival, double size) = arrivals.Next();
        for (int i = 0; i < times.Length; i++)
        {
            // A job due to leave exactly then has left, whatever the round-off.
            double time = times[i] / TimeTally.Shrink;
            while (arrival <= time)
            {
                Advance(ref _scratch, arrival - clock);
                Admit(ref _scratch, size, 0);
                clock = arrival;
                (double gap, size) = arrivals.Next();
                arrival += gap;
            }

            Advance(ref _scratch, time - clock);
            clock = time;
            lengths[i].Add(_scratch.CountUpTo(maxAge), 1);
        }
    }

    public override double[] Replay(ReadOnlySpan<double> arrivals, ReadOnlySpan<double> sizes, double capacity, Action<double> onProgress)
    {
        var queue = new TScheduler();
        var sojourns = new double[arrivals.Length];
        for (int job = 0; job < arrivals.Length; job++)
        {
            if (job % 65536 == 0)
            {
                onProgress((double)job / arrivals.Length);
            }

            Admit(ref queue, sizes[job] / capacity, job);
            double gap = job + 1 < arrivals.Length ? arrivals[job + 1] - arrivals[job] : double.PositiveInfinity;
            for (double used = 0, time = gap; queue.Count > 0 && queue.Serve(ref time, out double stamp); time = gap - used)
            {
                used += time;
                sojourns[(int)stamp] = arrivals[job] - arrivals[(int)stamp] + used;
            }
        }

        return sojourns;
    }

    /// <summary>
    /// Serves on from the admission of the block's current job: to the end of the block, to an admission that leaves no more than
    /// <paramref name="shortQueue"/> jobs, or until the queue empties after the first <paramref name="needed"/> jobs, when it returns true.
    /// It works on copies and calls nothing, so that its state stays in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool ServeBlock(ref TScheduler scheduler, ref BlockState state, int needed, int shortQueue)
    {
        TScheduler queue = scheduler;
        BlockState block = state;
        bool isOver;
        do
        {
            double gap = block.Gaps[block.Job++], time = gap;
            int present;
            while ((present = queue.Count) > 0 && queue.Serve(ref time, out double arrived))
            {
                block.TimeAtLength[present] += time;
                block.Clock += time;
                block.Finished[block.FinishedCount++] = block.Clock - arrived;
                time = gap -= time;
            }

            block.TimeAtLength[present] += gap;
            block.Clock += gap;
            isOver = false;
            if (present == 0)
            {
                block.Clock = 0;
                block.Periods++;
                isOver = block.Job >= needed;
            }

            if (isOver || block.Job == block.Sizes.Length)
            {
                break;
            }

            queue.Add(block.Sizes[block.Job], block.Clock);
        }
        while (queue.Count > shortQueue);
        scheduler = queue;
        state = block;
        return isOver;
    }

    private static void Admit(ref TScheduler queue, double size, double stamp)
    {
        queue.Reserve(1);
        queue.Add(size, stamp);
    }

    private static void Advance(ref TScheduler queue, double duration)
    {
        for (double time = duration; queue.Count > 0 && queue.Serve(ref time, out _); time = duration)
        {
            duration -= time;
        }
    }

    /// <summary>Adds a job to the scratch queue and returns how long it stays.</summary>
    private double Follow(double size, ArrivalStream arrivals)
    {
        Admit(ref _scratch, size, Tagged);
        for (double clock = 0; ;)
        {
            (double gap, double next) = arrivals.Next();
            for (double time = gap; _scratch.Serve(ref time, out double stamp); time = gap)
            {
                clock += time;
                gap -= time;
                if (stamp == Tagged)
                {
                    return clock;
                }
            }

            clock += gap;
            Admit(ref _scratch, next, Later);
        }
    }
}
