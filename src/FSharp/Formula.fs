namespace PsSymbolic.FSharp

open PsSymbolic.Numeric
open PsSymbolic.Symbolic

/// The calculus under assumptions, such as <c>[ 0Q .&lt; lambda; lambda .&lt; mu ]</c>. The Formula module assumes nothing.
[<RequireQualifiedAccess>]
module Assuming =
    let private under (facts: Comparison list) = Assumptions.None.And facts

    /// The formula with the facts added to its domain, outside which its evaluators give NaN.
    let restrict facts (formula: Expr) =
        attempt { return formula.Assuming(under facts) }

    /// The canonical form, set as a paper would.
    let simplify facts (formula: Expr) =
        attempt { return formula.Simplify(under facts) }

    /// The derivative.
    let diff facts variable (formula: Expr) =
        attempt { return formula.Differentiate(Symbol variable, 1, under facts) }

    /// The series around a point, up to an order.
    let series facts variable (around: Expr) order (formula: Expr) =
        attempt { return formula.Series(Symbol variable, order, around, under facts) }

    /// The limit at a point.
    let limit facts variable point (formula: Expr) =
        attempt { return formula.Limit(Symbol variable, point, under facts) }

    /// The first moments of the law with this transform.
    let moments facts variable count (transform: Expr) =
        attempt { return transform.Moments(Symbol variable, count, under facts) |> List.ofSeq }

    /// The residue at a point.
    let residue facts variable point (formula: Expr) =
        attempt { return formula.Residue(Symbol variable, point, under facts) }

    /// The partial fractions.
    let apart facts variable (formula: Expr) =
        attempt { return formula.Apart(Symbol variable, under facts) }

    /// The inverse Laplace transform, as a formula in the time.
    let inverseLaplace facts variable time (transform: Expr) =
        attempt { return transform.InverseLaplace(Symbol variable, Symbol time, under facts) }

    /// An antiderivative.
    let antiderivative facts variable (integrand: Expr) =
        attempt { return integrand.Integrate(Symbol variable, under facts) }

    /// The integral between two bounds, which may be infinite.
    let integrate facts variable (lower: Expr) (upper: Expr) (integrand: Expr) =
        attempt { return integrand.Integrate(Symbol variable, lower, upper, under facts) }

    /// The solution of unknown′ = slope that starts from a value at time 0.
    let solveOde facts unknown time initial (slope: Expr) =
        attempt { return slope.SolveOde(Symbol unknown, Symbol time, initial, assumptions = under facts) }

/// Pipeline functions over formulas. The formula comes last, and a symbol is given by its name.
[<RequireQualifiedAccess>]
module Formula =
    let private bindings (values: (string * Expr) list) =
        readOnlyDict [ for name, value in values -> Symbol name, value ]

    /// Reads text such as <c>mu/(mu+s)</c>.
    let parse text = attempt { return Expr.Parse text }

    /// The formula of a quoted function of floats. Its parameters become symbols, and the values it captures numbers.
    let ofQuotation (quotation: Quotations.Expr) =
        attempt { return Quotation.translate quotation }

    /// The names of the free symbols, in alphabetical order.
    let symbols (formula: Expr) =
        [ for symbol in formula.FreeSymbols() -> symbol.Name ]

    /// The conditions under which the formula holds.
    let domain (formula: Expr) = List.ofSeq formula.Domain.Conditions

    /// Puts in all the values at once.
    let substitute values (formula: Expr) =
        attempt { return formula.Substitute(bindings values) }

    /// The canonical form, set as a paper would.
    let simplify formula = Assuming.simplify [] formula

    /// The derivative.
    let diff variable formula = Assuming.diff [] variable formula

    /// The series around a point, up to an order.
    let series variable around order formula =
        Assuming.series [] variable around order formula

    /// The limit at a point.
    let limit variable point formula =
        Assuming.limit [] variable point formula

    /// The first moments of the law with this transform.
    let moments variable count transform =
        Assuming.moments [] variable count transform

    /// The residue at a point.
    let residue variable point formula =
        Assuming.residue [] variable point formula

    /// The partial fractions.
    let apart variable formula = Assuming.apart [] variable formula

    /// The inverse Laplace transform, as a formula in the time.
    let inverseLaplace variable time transform =
        Assuming.inverseLaplace [] variable time transform

    /// An antiderivative.
    let antiderivative variable integrand =
        Assuming.antiderivative [] variable integrand

    /// The integral between two bounds, which may be infinite.
    let integrate variable lower upper integrand =
        Assuming.integrate [] variable lower upper integrand

    /// The solution of unknown′ = slope that starts from a value at time 0.
    let solveOde unknown time initial slope =
        Assuming.solveOde [] unknown time initial slope

    /// The value with a proved error, however badly the formula cancels.
    let evaluate (values: (string * float) list) (formula: Expr) =
        attempt { return formula.Evaluate(bindings [ for name, value in values -> name, num value ]) }

    /// The numeric inverse Laplace transform at a time.
    let invert variable time transform =
        attempt { return LaplaceInversion.Invert(transform, Symbol variable, time) }

    /// The formula in LaTeX.
    let toLatex (formula: Expr) = formula.ToLatex()

    /// The formula in the notation of another system.
    let print notation (formula: Expr) =
        attempt { return formula.Print notation }

    /// A source file with a function for each named formula.
    let toSource language (formulas: (string * Expr) list) =
        attempt {
            return FormulaExport.Source(language, [ for name, formula in formulas -> NamedFormula(name, formula) ])
        }
