namespace PsSymbolic.Host;

/// <summary>Every combination of the values of the options that were given a list or range. The last option varies fastest.</summary>
internal sealed class Sweep
{
    private readonly CommandLine _line;
    private readonly List<Flag> _flags = [];
    private readonly List<List<string>> _values = [];

    public Sweep(CommandLine line)
    {
        _line = line;
        foreach (Flag flag in line.Flags)
        {
            if (line.Peek(flag.Name) is not { } text || !TakesList(flag, text) || line.HasSpan(flag))
            {
                continue;
            }

            List<string> items = flag.Kind == FlagKind.Words ? [.. text.Split(',')] : NumberList.Expand(text, flag.Name);
            if (flag.Kind != FlagKind.List && text.AsSpan().ContainsAny(',', ':'))
            {
                _flags.Add(flag);
                _values.Add(items);
                Count = (long)Count * items.Count <= NumberList.Limit
                    ? Count * items.Count
                    : throw new LimitExceededException(
                        $"The sweep has more than the limit of {NumberList.Limit} points. Take longer steps.");
            }
        }
    }

    public int Count { get; } = 1;

    public List<string> Columns => _flags.ConvertAll(flag => flag.Column);

    /// <summary>Answers each point, in parallel where the command allows, and hands the answers over in order.</summary>
    public void Run(ProgressLine progress, Action<Answered> take, CancellationToken cancellation)
    {
        if (Count == 1 || !_line.Command.SweepsInParallel)
        {
            for (int point = 0; point < Count; point++)
            {
                take(Answer(point, progress, cancellation));
            }
        }
        else
        {
            RunInParallel(progress, take, cancellation);
        }
    }

    /// <summary>The request at a point, and its report, still empty.</summary>
    public Answered Ask(int point, ProgressLine progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var chosen = new Dictionary<string, string?>();
        var coordinates = new Coordinate[_flags.Count];
        for (int i = _flags.Count - 1, rest = point; i >= 0; rest /= _values[i].Count, i--)
        {
            string text = _values[i][rest % _values[i].Count];
            chosen[_flags[i].Name] = text;
            coordinates[i] = _flags[i].Kind == FlagKind.Words
                ? new Coordinate(_flags[i].Column, 0, text)
                : new Coordinate(_flags[i].Column, NumberList.Parse(text, _flags[i].Name));
        }

        return new Answered(new Request(_line, chosen, progress.ForPoint(), cancellation), new Report(coordinates));
    }

    private bool TakesList(Flag flag, string text) => flag.Kind switch
    {
        FlagKind.Number or FlagKind.List => true,
        FlagKind.Formula => NumberList.Matches(text),
        FlagKind.Words => flag.Column != _line.Command.SideBySide,
        _ => false,
    };

    private void RunInParallel(ProgressLine progress, Action<Answered> take, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken token = stop.Token;
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Environment.ProcessorCount).ConcurrentScheduler;
        var running = new Queue<Task<Answered>>();
        const TaskCreationOptions Options = TaskCreationOptions.HideScheduler | TaskCreationOptions.DenyChildAttach;
        try
        {
            for (int next = 0; next < Count || running.Count > 0;)
            {
                // A bounded window keeps the cores busy behind a slow point, and the memory small.
                while (next < Count && running.Count < 8 * Environment.ProcessorCount)
                {
                    int point = next++;
                    running.Enqueue(Task.Factory.StartNew(() => Answer(point, progress, token), token, Options, scheduler));
                }

                take(running.Dequeue().GetAwaiter().GetResult());
            }
        }
        catch
        {
            stop.Cancel();
            throw;
        }
    }

    private Answered Answer(int point, ProgressLine progress, CancellationToken cancellation)
    {
        Answered answered = Ask(point, progress, cancellation);
        try
        {
            Flag[] variables = Derivatives.Variables(_line);
            _line.Command.Answer(answered.Request, answered.Report);
            if (variables.Length > 0)
            {
                Derivatives.Add(_line.Command, answered.Request, answered.Report, variables);
            }
        }
        catch (PsSymbolicException refusal) when (_flags.Count > 0)
        {
            string place = string.Join(' ', _flags.ConvertAll(flag => $"{flag.Name} {answered.Request.Text(flag)}"));
            var placed = new InvalidInputException($"At {place}: {refusal.Message}", refusal);
            answered = refusal is NotComputableException && _line.Command.IsNumeric ? answered with { Refusal = placed } : throw placed;
        }

        answered.Request.Progress.Report(1);
        return answered;
    }

    /// <summary>A point of the sweep. Where its input is sound but has no answer, there is a refusal that wraps the cause.</summary>
    internal sealed record Answered(Request Request, Report Report)
    {
        public PsSymbolicException? Refusal { get; init; }
    }
}
