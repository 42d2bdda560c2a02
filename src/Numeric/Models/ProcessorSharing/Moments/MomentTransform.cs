using PsSymbolic.Symbolic;

namespace PsSymbolic.Numeric;

/// <summary>Some transforms of <see cref="SharingMomentForms"/>, compiled when they are first needed.</summary>
internal sealed class MomentTransform(Func<Expr[]> derive)
{
    private static Interpreter? slowdown;

    public static MomentTransform StationaryVariance { get; } = new(() => [SharingMomentForms.StationaryVariance()]);

    public static MomentTransform Stationary { get; } = new(() => [SharingMomentForms.Stationary()]);

    public static MomentTransform Alone { get; } = new(() => [SharingMomentForms.Alone()]);

    public static MomentTransform Shared { get; } = new(() => [SharingMomentForms.Shared(complement: false)]);

    public static MomentTransform SharedComplement { get; } = new(() => [SharingMomentForms.Shared(complement: true)]);

    public static MomentTransform ShortDeviations { get; } = new(() => SharingMomentForms.Deviations(isLong: false));

    public static MomentTransform LongDeviations { get; } = new(() => SharingMomentForms.Deviations(isLong: true));

    /// <summary>How many transforms there are.</summary>
    public int Count => Formulas.Length;

    /// <summary>Their values, from those of <see cref="SharingMomentForms.Node"/>.</summary>
    public Interpreter Values => field ??= new(Formulas, SharingMomentForms.Node);

    private Expr[] Formulas => field ??= derive();

    private Interpreter Rough => field ??= new([SharingMomentForms.Roughness(Formulas[0])], SharingMomentForms.Node);

    /// <summary>The stationary mean sojourn time over the service time.</summary>
    public static double Slowdown(LaplaceExponent exponent) =>
        OfLoad(slowdown ??= new([SharingMomentForms.Slowdown], SharingMomentForms.Node), exponent);

    /// <summary>The <see cref="SharingMomentForms.Roughness"/> of the first transform.</summary>
    public double Roughness(LaplaceExponent exponent) => OfLoad(Rough, exponent);

    private static double OfLoad(Interpreter formula, LaplaceExponent exponent) => formula.At(0, 0, 0, 0, exponent.Load, exponent.Idle);
}
