namespace PsSymbolic.FSharp

open System.Collections.Generic
open PsSymbolic.Numeric

/// Quick stand-ins for costly answers, such as a percentile by load. A span is a name with its least and greatest value.
/// A fit is NaN outside its spans, and where the function gives an Error.
[<RequireQualifiedAccess>]
module Fit =
    let private span (name: string, least: float, greatest: float) = ParameterSpan(name, least, greatest)

    /// Fits a function of one parameter to a relative tolerance.
    let over1 tolerance first (answer: float -> Result<Estimate, Problem>) =
        attempt {
            return FittedFunction.Fit((fun x -> orRaise (answer x)), span first, FitOptions(Tolerance = tolerance))
        }

    /// Fits a function of two parameters to a relative tolerance.
    let over2 tolerance first second (answer: float -> float -> Result<Estimate, Problem>) =
        attempt {
            let options = FitOptions(Tolerance = tolerance)
            return FittedFunction.Fit((fun x y -> orRaise (answer x y)), span first, span second, options)
        }

    /// Fits a function of three parameters to a relative tolerance.
    let over3 tolerance first second third (answer: float -> float -> float -> Result<Estimate, Problem>) =
        attempt {
            let options = FitOptions(Tolerance = tolerance)

            return
                FittedFunction.Fit((fun x y z -> orRaise (answer x y z)), span first, span second, span third, options)
        }

    /// One source file, with no dependencies, for named fits of the same spans.
    let toSource language (fits: (string * FittedFunction) list) =
        attempt { return FittedFunction.Source(language, [ for name, fit in fits -> KeyValuePair(name, fit) ]) }
