namespace PsSymbolic.FSharp

open System
open System.Numerics
open PsSymbolic.Symbolic

/// Compiles a formula to a curried function of the named symbols, in the order given. Outside its domain it gives NaN.
[<RequireQualifiedAccess>]
module Compile =
    /// A function of one float.
    let real1 x (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.Compile(Symbol x)) }

    /// A function of two floats.
    let real2 x y (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.Compile(Symbol x, Symbol y)) }

    /// A function of three floats.
    let real3 x y z (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.Compile(Symbol x, Symbol y, Symbol z)) }

    /// A function of four floats.
    let real4 x y z w (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.Compile(Symbol x, Symbol y, Symbol z, Symbol w)) }

    /// A function of one complex number.
    let complex1 x (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.CompileComplex(Symbol x)) }

    /// A function of two complex numbers.
    let complex2 x y (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.CompileComplex(Symbol x, Symbol y)) }

    /// A function of three complex numbers.
    let complex3 x y z (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.CompileComplex(Symbol x, Symbol y, Symbol z)) }

    /// A function of four complex numbers.
    let complex4 x y z w (formula: Expr) =
        attempt { return FuncConvert.FromFunc(formula.CompileComplex(Symbol x, Symbol y, Symbol z, Symbol w)) }

    /// A function of any number of floats, given as an array.
    let realN (names: string list) (formula: Expr) =
        attempt {
            let evaluator = Evaluator([| formula |], [| for name in names -> Symbol name |])

            return
                fun (point: float[]) ->
                    let value = [| 0.0 |]
                    evaluator.Evaluate(ReadOnlySpan point, Span value)
                    value[0]
        }

    /// The same, giving the value and a bound on its error.
    let withError (names: string list) (formula: Expr) =
        attempt {
            let evaluator = Evaluator([| formula |], [| for name in names -> Symbol name |])

            return
                fun (point: float[]) ->
                    let value, error = [| 0.0 |], [| 0.0 |]
                    evaluator.Evaluate(ReadOnlySpan point, Span value, Span error)
                    value[0], error[0]
        }

    /// The same, giving the value and its partial derivative by each symbol.
    let gradient (names: string list) (formula: Expr) =
        attempt {
            let evaluator = formula.CompileGradient [| for name in names -> Symbol name |]

            return
                fun (point: float[]) ->
                    let values = Array.zeroCreate (names.Length + 1)
                    evaluator.Evaluate(ReadOnlySpan point, Span<float> values)
                    values[0], values[1..]
        }

    /// A function of the parameters' values and then of many floats at once, on the widest vectors at hand.
    let realBatch (parameters: string list) variable (formula: Expr) =
        attempt {
            let kernel =
                RealBatchKernel([| formula |], [| Symbol variable |], [| for name in parameters -> Symbol name |])

            return
                fun (values: float list) ->
                    let bound = kernel.Bind(ReadOnlySpan(Array.ofList values))

                    fun (points: float[]) ->
                        let results = Array.zeroCreate points.Length
                        bound.Evaluate(ReadOnlySpan points, Span<float> results)
                        results
        }

    /// A function of the parameters' values and then of many complex points at once, on the widest vectors at hand.
    let batch (parameters: string list) variable (formula: Expr) =
        attempt {
            let kernel =
                BatchKernel([| formula |], [| Symbol variable |], [| for name in parameters -> Symbol name |])

            return
                fun (values: float list) ->
                    let bound = kernel.Bind(ReadOnlySpan(Array.ofList values))

                    fun (points: Complex[]) ->
                        let real, imaginary = points |> Array.map _.Real, points |> Array.map _.Imaginary
                        bound.Evaluate(ReadOnlySpan real, ReadOnlySpan imaginary, Span real, Span imaginary)
                        Array.map2 (fun x y -> Complex(x, y)) real imaginary
        }
