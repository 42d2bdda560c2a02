using System.Numerics;
using System.Runtime.CompilerServices;

namespace PsSymbolic.Symbolic;

/// <summary>
/// Compiles a formula to a delegate that is safe across threads. Shared parts are computed once, and parts with no symbol beforehand,
/// so substitute the parameters that stay fixed first. Where no code can be generated, as under NativeAOT, the delegate interprets.
/// </summary>
/// <remarks>
/// A result is right to 10⁻¹³·(1 + κ) of its size, where κ = Σ|x·∂f/∂x|/|f| is what rounding the inputs would cost, however the formula
/// cancels or overflows on the way. Where it divides zero by zero the result is the limit. Outside the formula's
/// <see cref="Expr.Domain"/>, and where it has no value or no real one, the result is NaN. For more inputs or for error bounds use
/// <see cref="Evaluator"/>, and for many points <see cref="RealBatchKernel"/> or <see cref="BatchKernel"/>.
/// </remarks>
public static class FormulaCompiler
{
    /// <summary>The formula as a function of one real number.</summary>
    /// <exception cref="InvalidInputException">The formula has a symbol that is not listed.</exception>
    public static Func<double, double> Compile(this Expr formula, Symbol x) =>
        Build<Func<double, double>>(formula, [x], false, run => a => run.RealAt(false, a));

    /// <summary>The formula as a function of two real numbers, in the order given.</summary>
    public static Func<double, double, double> Compile(this Expr formula, Symbol x, Symbol y) =>
        Build<Func<double, double, double>>(formula, [x, y], false, run => (a, b) => run.RealAt(false, a, b));

    /// <summary>The formula as a function of three real numbers, in the order given.</summary>
    public static Func<double, double, double, double> Compile(this Expr formula, Symbol x, Symbol y, Symbol z) =>
        Build<Func<double, double, double, double>>(formula, [x, y, z], false, run => (a, b, c) => run.RealAt(false, a, b, c));

    /// <summary>The formula as a function of four real numbers, in the order given.</summary>
    public static Func<double, double, double, double, double> Compile(this Expr formula, Symbol x, Symbol y, Symbol z, Symbol u) =>
        Build<Func<double, double, double, double, double>>(
            formula, [x, y, z, u], false, run => (a, b, c, d) => run.RealAt(false, a, b, c, d));

    /// <summary>The formula as a function of five real numbers, in the order given.</summary>
    public static Func<double, double, double, double, double, double> Compile(
        this Expr formula, Symbol x, Symbol y, Symbol z, Symbol u, Symbol v) =>
        Build<Func<double, double, double, double, double, double>>(
            formula, [x, y, z, u, v], false, run => (a, b, c, d, e) => run.RealAt(false, a, b, c, d, e));

    /// <summary>The formula as a function of six real numbers, in the order given.</summary>
    public static Func<double, double, double, double, double, double, double> Compile(
        this Expr formula, Symbol x, Symbol y, Symbol z, Symbol u, Symbol v, Symbol w) =>
        Build<Func<double, double, double, double, double, double, double>>(
            formula, [x, y, z, u, v, w], false, run => (a, b, c, d, e, f) => run.RealAt(false, a, b, c, d, e, f));

    /// <summary>The formula as a function of one complex number.</summary>
    public static Func<Complex, Complex> CompileComplex(this Expr formula, Symbol x) =>
        Build<Func<Complex, Complex>>(formula, [x], true, run => a => run.ComplexAt(false, a));

    /// <summary>The formula as a function of two complex numbers, in the order given.</summary>
    public static Func<Complex, Complex, Complex> CompileComplex(this Expr formula, Symbol x, Symbol y) =>
        Build<Func<Complex, Complex, Complex>>(formula, [x, y], true, run => (a, b) => run.ComplexAt(false, a, b));

    /// <summary>The formula as a function of three complex numbers, in the order given.</summary>
    public static Func<Complex, Complex, Complex, Complex> CompileComplex(this Expr formula, Symbol x, Symbol y, Symbol z) =>
        Build<Func<Complex, Complex, Complex, Complex>>(formula, [x, y, z], true, run => (a, b, c) => run.ComplexAt(false, a, b, c));

    /// <summary>The formula as a function of four complex numbers, in the order given.</summary>
    public static Func<Complex, Complex, Complex, Complex, Complex> CompileComplex(
        this Expr formula, Symbol x, Symbol y, Symbol z, Symbol u) =>
        Build<Func<Complex, Complex, Complex, Complex, Complex>>(
            formula, [x, y, z, u], true, run => (a, b, c, d) => run.ComplexAt(false, a, b, c, d));

    /// <summary>
    /// An evaluator whose outputs are the formula and then its partial derivative by each input, in order. They share one graph, and
    /// each keeps its digits as the value does.
    /// </summary>
    /// <exception cref="InvalidInputException">The formula has a symbol that is not listed.</exception>
    /// <exception cref="LimitExceededException">The derivatives are too much work.</exception>
    public static Evaluator CompileGradient(this Expr formula, params IReadOnlyList<Symbol> inputs) =>
        new([formula, .. inputs.Select(input => formula.Differentiate(input))], inputs);

    private static TDelegate Build<TDelegate>(Expr formula, Symbol[] inputs, bool isComplex, Func<Cascade, TDelegate> interpret)
        where TDelegate : Delegate
    {
        var cascade = new Cascade([formula], isComplex ? Signature.OfComplex(inputs, []) : Signature.OfReal(inputs, []));
        if (RuntimeFeature.IsDynamicCodeSupported)
        {
            Delegate rescue = isComplex ? cascade.ComplexAt : (Delegate)cascade.RealAt;
            return DelegateEmitter.Emit<TDelegate>(cascade.First.WithoutErrors(), cascade, rescue.Method) ?? interpret(cascade);
        }

        return interpret(cascade);
    }
}
