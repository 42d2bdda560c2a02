using System.Runtime.CompilerServices;
using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>
/// A quick stand-in for a costly function of up to three parameters, such as a percentile by load: polynomials on pieces, cut at jumps
/// and kinks, and checked at points that did not go into them. It is NaN outside its spans, where the function is refused, and where
/// its error would pass both 5% and five times the tolerance. Instances are immutable and safe across threads.
/// </summary>
/// <remarks>The function is known only by its samples, so a spike that falls between all of them is missed.</remarks>
/// <example>
/// <code>
/// Func&lt;double, double&gt; p99 = FittedFunction.Fit(
///     load => new ProcessorSharing(load, JobSizes.Exponential(mean: 1)).Sojourn().Quantile(0.99),
///     new ParameterSpan("load", 0.05, 0.95)).At;
/// p99(0.8); // 36.941
/// </code>
/// </example>
public sealed class FittedFunction
{
    private const int MostParameters = 3;

    private readonly double[] _table;
    private readonly FitAxis[] _axes;

    private FittedFunction(
        Func<double[], double, CancellationToken, Estimate> function, bool takesTolerance, ParameterSpan[] spans, FitOptions? options,
        CancellationToken cancellation)
    {
        if (spans.Length > MostParameters)
        {
            throw new LimitExceededException($"A fit has a limit of {MostParameters} parameters, but there are {spans.Length} spans.");
        }

        options ??= new FitOptions();
        _axes = Array.ConvertAll(spans, span => new FitAxis(span));
        var sampler = new FitSampler(function, takesTolerance, options);
        var fitter = new Fitter(_axes, sampler, options);
        Layout = new FitLayout(fitter.Run(cancellation), options);
        if (Layout.Cells.Length == 0)
        {
            throw new NotComputableException(
                $"No part of the function could be fitted to {Require.Show(100 * options.WidestError)}%. " + (
                    fitter.Limit is { } limit ? $"The fit reached its {limit} limit. Narrow the spans."
                    : sampler.Refusal?.Message ?? "Its own errors are too wide."),
                sampler.Refusal);
        }

        _table = [.. Layout.Entries.SelectMany(entry => entry.Numbers)];
        (Spans, Tolerance, Caveats) = ([.. spans], options.Tolerance, [.. Layout.Caveats(spans, fitter.Limit)]);
    }

    /// <summary>The parameters, in order.</summary>
    public IReadOnlyList<ParameterSpan> Spans { get; }

    /// <summary>The relative error that was asked for.</summary>
    public double Tolerance { get; }

    /// <summary>The relative error wherever it gives a number. It errs on the safe side, and includes the function's own.</summary>
    public double Error => Layout.Cells.Max(cell => cell.Error);

    /// <summary>The worst relative distance from the function that was found, at the nodes and at points not used in the fit.</summary>
    public double WorstErrorFound => Layout.Cells.Max(cell => cell.Miss);

    /// <summary>Whether somewhere inside the spans it is NaN or its error passes the tolerance. <see cref="Caveats"/> says where.</summary>
    public bool MissesTolerance => Caveats.Count > 0;

    /// <summary>Sentences for people on where the tolerance is missed, and why. The wording may change.</summary>
    public IReadOnlyList<string> Caveats { get; }

    internal FitLayout Layout { get; }

    /// <summary>Fits a function of one parameter. Give its model a tolerance that leaves room for the fit's.</summary>
    /// <exception cref="InvalidInputException">A span is empty or not finite.</exception>
    /// <exception cref="NotComputableException">No part of it could be fitted.</exception>
    public static FittedFunction Fit(
        Func<double, Estimate> function, ParameterSpan span, FitOptions? options = null, CancellationToken cancellation = default) =>
        new((x, _, _) => function(x[0]), takesTolerance: false, [span], options, cancellation);

    /// <summary>Fits a function of two parameters.</summary>
    /// <inheritdoc cref="Fit(Func{double, Estimate}, ParameterSpan, FitOptions?, CancellationToken)"/>
    public static FittedFunction Fit(
        Func<double, double, Estimate> function, ParameterSpan first, ParameterSpan second, FitOptions? options = null,
        CancellationToken cancellation = default) =>
        new((x, _, _) => function(x[0], x[1]), takesTolerance: false, [first, second], options, cancellation);

    /// <summary>Fits a function of three parameters.</summary>
    /// <inheritdoc cref="Fit(Func{double, Estimate}, ParameterSpan, FitOptions?, CancellationToken)"/>
    public static FittedFunction Fit(
        Func<double, double, double, Estimate> function, ParameterSpan first, ParameterSpan second, ParameterSpan third,
        FitOptions? options = null, CancellationToken cancellation = default) =>
        new((x, _, _) => function(x[0], x[1], x[2]), takesTolerance: false, [first, second, third], options, cancellation);

    /// <summary>
    /// Fits a function of a point, of the tolerance to give its model, and of a token that also keeps the time limit. Where the error
    /// that comes back is too wide, as for a small tail, it is asked again with a finer tolerance.
    /// </summary>
    /// <exception cref="LimitExceededException">There are more than three spans.</exception>
    /// <inheritdoc cref="Fit(Func{double, Estimate}, ParameterSpan, FitOptions?, CancellationToken)"/>
    public static FittedFunction Fit(
        Func<double[], double, CancellationToken, Estimate> function, IEnumerable<ParameterSpan> spans, FitOptions? options = null,
        CancellationToken cancellation = default) =>
        new(function, takesTolerance: true, [.. spans], options, cancellation);

    /// <summary>One source file, with no dependencies, for several functions of the same spans.</summary>
    /// <param name="language">The language. C# gets the class <c>Formulas</c>, and F# that module.</param>
    /// <param name="functions">Each function under its name: a small letter, then letters, digits and underscores.</param>
    /// <param name="origin">What made them, such as a command line, for the header.</param>
    /// <exception cref="InvalidInputException">A name is unfit or used twice, or the spans differ.</exception>
    public static string Source(
        SourceLanguage language, IEnumerable<KeyValuePair<string, FittedFunction>> functions, string? origin = null) =>
        new FitSource(Dialect.Of(language), [.. functions]).Write(origin);

    /// <summary>A source file, with no dependencies, for this function alone.</summary>
    /// <exception cref="InvalidInputException">A name is unfit or used twice.</exception>
    public string ToSource(SourceLanguage language, string name) => Source(language, [new(name, this)]);

    /// <summary>The value of a function of one parameter. It allocates nothing, and converts to a delegate.</summary>
    /// <exception cref="InvalidInputException">The function has another number of parameters.</exception>
    public double At(double x) => _axes is [var axis]
        ? x >= axis.From && x <= axis.To ? PieceTable.At(_table, axis, x) : double.NaN
        : throw Miscounted(1);

    /// <summary>The value of a function of two parameters.</summary>
    /// <inheritdoc cref="At(double)"/>
    public double At(double x, double y) => At([x, y]);

    /// <summary>The value of a function of three parameters.</summary>
    /// <inheritdoc cref="At(double)"/>
    public double At(double x, double y, double z) => At([x, y, z]);

    /// <summary>The value at a point, which has a number for each span.</summary>
    /// <inheritdoc cref="At(double)"/>
    public double At(ReadOnlySpan<double> point)
    {
        if (point.Length != _axes.Length)
        {
            throw Miscounted(point.Length);
        }

        for (int axis = 0; axis < point.Length; axis++)
        {
            if (!(point[axis] >= _axes[axis].From && point[axis] <= _axes[axis].To))
            {
                return double.NaN;
            }
        }

        return PieceTable.At(_table, _axes, point);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private InvalidInputException Miscounted(int given) => new($"The function has {_axes.Length} parameters, but was given {given}.");
}
