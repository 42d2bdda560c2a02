namespace PsSymbolic.Numeric;

/// <summary>Refines a fit where that gains most: by more terms where they fall fast enough, and else by a cut.</summary>
internal sealed class Fitter(FitAxis[] axes, FitSampler sampler, FitOptions options)
{
    private const int MostGridNodes = 2500;

    // The shares of a span below which a cell is not cut: at all; to part known values from unknown ones; to part wide errors from narrow.
    private const double LeastWidth = 1e-9, LeastRaggedWidth = 1.0 / 256, LeastNoisyWidth = 1.0 / 8;

    private readonly PriorityQueue<(FitCell Cell, bool IsSettled), double> _open = new();
    private readonly int _firstNodes = axes.Length switch { 1 => 8, 2 => 7, _ => 5 }, _mostNodes = axes.Length == 1 ? 20 : 16;
    private int _numbers;

    /// <summary>The limit that ended the refinement, if one did.</summary>
    public string? Limit { get; private set; }

    public FitCell Run(CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is { TotalDays: < 30 } limit)
        {
            deadline.CancelAfter(limit > TimeSpan.Zero ? limit : TimeSpan.Zero);
        }

        sampler.Cancellation = cancellation;
        var domain = new FitBox(axes, Array.ConvertAll(axes, axis => axis.From), Array.ConvertAll(axes, axis => axis.To));
        var root = new FitCell(domain, Array.ConvertAll(axes, _ => _firstNodes), [], sampler, Demand(1), options.Tolerance);
        Offer(root, double.PositiveInfinity);
        sampler.Cancellation = deadline.Token;
        try
        {
            // The timer only interrupts a sample, and fires late where the thread pool is busy. So the clock is read here too.
            while (_numbers < options.MostNumbers && !sampler.IsLate && _open.TryDequeue(out (FitCell Cell, bool IsSettled) next, out _))
            {
                Refine(next.Cell, next.IsSettled);
            }

            Limit = _open.Count == 0 ? null : _numbers < options.MostNumbers ? "time" : "size";
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            Limit = "time";
        }

        WorkLog.Add("piecewise Chebyshev fit", sampler.Count, "samples");
        return root;
    }

    private void Offer(FitCell cell, double missBefore)
    {
        _numbers += cell.Piece.Length + PieceTable.ForkLength;
        if (cell.Error <= options.Tolerance || cell.Counts.Contains(1) || !cell.Samples.Exists(sample => sample.IsKnown))
        {
            return;
        }

        // No polynomial comes nearer to the samples than their own errors allow.
        bool isSettled = axes.Length == 0 || cell.Miss <= Goal(cell) || (cell.Miss <= 2 * cell.Noise && cell.Miss > missBefore / 2);
        _open.Enqueue((cell, isSettled), -cell.Box.Volume * Math.Min(cell.Error, options.WidestError));
    }

    /// <summary>The relative error to ask of the samples that are to better a miss.</summary>
    private double Demand(double miss) => Math.Max(sampler.FinestDemand, Math.Min(1e-4, miss / 10));

    /// <summary>The miss to stay under.</summary>
    private double Goal(FitCell cell) =>
        cell.Noise < 0.8 * options.Tolerance ? (options.Tolerance - cell.Noise) / cell.Safety : cell.Noise * 2 / cell.Safety;

    private void Refine(FitCell cell, bool isSettled)
    {
        IEnumerable<int> all = Enumerable.Range(0, axes.Length);
        if (isSettled)
        {
            if (!cell.Samples.TrueForAll(sample => sample.Meets(sampler.FinestDemand)))
            {
                Replace(cell, 0, [new FitCell(cell.Box, cell.Counts, cell.Samples, sampler, sampler.FinestDemand, options.Tolerance)]);
            }
            else if (all.FirstOrDefault(axis => HasQuietEnd(cell, axis), -1) is var uneven and >= 0)
            {
                Cut(cell, uneven, [cell.Box.Middle(uneven)]);
            }

            return;
        }

        int[] needed = [.. all.Select(axis => NodesNeeded(cell, axis))];
        if (needed.All(count => count <= _mostNodes) && ChebyshevGrid.Size(needed) <= MostGridNodes && !needed.SequenceEqual(cell.Counts))
        {
            Replace(cell, 0, [new FitCell(cell.Box, needed, cell.Samples, sampler, Demand(cell.Miss), options.Tolerance)]);
            return;
        }

        double least = cell.Samples.TrueForAll(sample => sample.IsKnown) ? LeastWidth : LeastRaggedWidth;
        if (all.Where(axis => cell.Box.Width(axis) > least).ToArray() is [_, ..] wide)
        {
            // A break that only the checks have seen, near a face, gives no hint of its direction.
            int roughest = wide.MaxBy(axis => cell.Residual(axis));
            int axis = cell.Residual(roughest) > cell.Miss / 30 ? roughest : wide.MaxBy(cell.Box.Width);
            Cut(cell, axis, CutsAlong(cell, axis));
        }
    }

    private double[] CutsAlong(FitCell cell, int axis)
    {
        // No cut follows a break that runs aslant, and so leaves several axes rough.
        bool IsRough(int other) => NodesNeeded(cell, other) > _mostNodes && cell.Residual(other) > cell.Residual(axis) / 10;
        if (Enumerable.Range(0, axes.Length).Any(other => other != axis && IsRough(other)))
        {
            return [cell.Box.Middle(axis)];
        }

        if (sampler.IsCostly && cell.Worst is { } worst)
        {
            return [Math.Clamp(worst.Point[axis], cell.Box.Along(axis, 0.25), cell.Box.Along(axis, 0.75))];
        }

        var search = new BreakSearch(cell.Box, axis, sampler, Demand(cell.Miss), Goal(cell) / 4);
        double[] cuts = search.Cuts();
        cell.Samples.AddRange(search.Samples);
        return cuts;
    }

    /// <summary>How many nodes would meet the goal, if the terms go on falling as they have; more than the most if none would.</summary>
    private int NodesNeeded(FitCell cell, int axis)
    {
        (int count, double last) = (cell.Counts[axis], cell.Residual(axis));
        if (last <= Goal(cell) / 2)
        {
            return count;
        }

        double Fall(int degrees) => Math.Log(cell.Residual(axis, degrees) / last) / degrees;
        double fall = Math.Min(Fall(Math.Max(2, (count - 1) / 2)), 1.5 * Fall(2));
        double needed = count + 1 + Math.Ceiling(Math.Log(2 * last / Goal(cell)) / fall);

        // A grid grows by steps, so that a time limit finds a good fit in hand.
        return fall > 0 && count < _mostNodes && needed < (sampler.IsCostly && axes.Length == 1 ? 0.9 : 1.25) * _mostNodes
            ? Math.Min((int)needed, axes.Length == 1 ? _mostNodes : Math.Min(count + 5, _mostNodes))
            : _mostNodes + 1;
    }

    /// <summary>Whether the samples at one end have far smaller errors than the rest, so that a piece of their own would too.</summary>
    private static bool HasQuietEnd(FitCell cell, int axis)
    {
        (double low, double high) = (cell.Box.Along(axis, 0.25), cell.Box.Along(axis, 0.75));
        List<FitSample> noisy = cell.Samples.FindAll(sample => sample.Noise > cell.Noise / 100);
        return cell.Box.Width(axis) > 1.01 * LeastNoisyWidth
            && (noisy.TrueForAll(sample => sample.Point[axis] > low) || noisy.TrueForAll(sample => sample.Point[axis] < high));
    }

    private void Cut(FitCell cell, int axis, double[] cuts)
    {
        (double low, double high) = (cell.Box.Low[axis], cell.Box.High[axis]);
        double[] starts = [low, .. cuts.Where(cut => cut > low && cut <= high).Distinct()];
        if (starts.Length > 1)
        {
            Replace(cell, axis, [.. starts.Select((start, i) =>
                Part(cell, cell.Box.Slice(axis, start, i + 1 < starts.Length ? Math.BitDecrement(starts[i + 1]) : high)))]);
        }
    }

    private FitCell Part(FitCell whole, FitBox box) => new(
        box, [.. axes.Select((_, axis) => box.Width(axis) > LeastWidth ? _firstNodes : 1)], whole.Samples, sampler, Demand(whole.Miss),
        options.Tolerance);

    private void Replace(FitCell cell, int axis, FitCell[] parts)
    {
        (cell.Axis, cell.Parts) = (axis, parts);
        _numbers -= cell.Piece.Length + PieceTable.ForkLength;
        Array.ForEach(parts, part => Offer(part, cell.Miss));
    }
}
