namespace PsSymbolic.FSharp

open PsSymbolic.Numeric
open PsSymbolic.Symbolic

/// Job-size laws. For each named law, call its method of JobSizes inside <c>attempt</c>, or parse its text.
[<RequireQualifiedAccess>]
module Sizes =
    /// Reads a law such as <c>erlang(k=2, mean=1)</c>.
    let parse text = attempt { return JobSizes.Parse text }

    /// The law with the transform E exp(−sS), as in <c>&lt;@ fun s -> 2.0 / (2.0 + s) @&gt;</c>.
    let ofTransform (transform: Quotations.Expr<float -> float>) =
        attempt {
            let! formula = Formula.ofQuotation transform

            let! inS =
                formula
                |> Formula.substitute [ for name in Formula.symbols formula -> name, sym "s" ]

            return JobSizes.FromTransform inS
        }

    /// Measured sizes, each equally likely.
    let ofSamples (sizes: float seq) =
        attempt { return JobSizes.FromSamples sizes }

    /// A table of sizes with their cumulative shares.
    let ofCdf interpolation (rows: (float * float) seq) =
        attempt {
            let sizes, shares = rows |> Array.ofSeq |> Array.unzip
            return JobSizes.FromCdf(System.ReadOnlySpan sizes, System.ReadOnlySpan shares, interpolation)
        }

    /// A mixture of laws, with weights that add up to 1.
    let mix (parts: (float * JobSizes) list) =
        attempt { return JobSizes.Mixture [ for weight, law in parts -> struct (weight, law) ] }

    /// Ascending bands of sizes that each hold an equal share of the jobs.
    let bands count sizes =
        attempt { return List.ofSeq (SizeBand.OfEqualShare(sizes, count)) }

/// One server with Poisson arrivals.
[<RequireQualifiedAccess>]
module Queue =
    /// The queue whose server does so much size a unit of time.
    let withCapacity capacity discipline arrivalRate sizes =
        attempt { return QueueModel.Create(discipline, arrivalRate, sizes, capacity) }

    /// The queue with sizes in units of time.
    let create discipline arrivalRate sizes =
        withCapacity 1.0 discipline arrivalRate sizes

    /// The processor-sharing queue with sizes in units of time.
    let processorSharing arrivalRate sizes =
        create Discipline.ProcessorSharing arrivalRate sizes

    /// The sojourn time of a random job.
    let sojourn (queue: QueueModel) = attempt { return queue.Sojourn() }

    /// The sojourn time of a job of this size.
    let sojournOf (size: float) (queue: QueueModel) = attempt { return queue.Sojourn size }

    /// The sojourn time of a random job among those of a band of sizes.
    let sojournIn (band: SizeBand) (queue: QueueModel) = attempt { return queue.SojournIn band }

    /// The slowdown of a random job: its sojourn time over the time that it would need alone.
    let slowdown (queue: QueueModel) = attempt { return queue.Slowdown() }

    /// The slowdown of a job of this size.
    let slowdownOf (size: float) (queue: QueueModel) = attempt { return queue.Slowdown size }

    /// The slowdown of a random job among those of a band of sizes.
    let slowdownIn (band: SizeBand) (queue: QueueModel) =
        attempt { return queue.SlowdownIn band }

    /// The length of a busy period.
    let busyPeriod (queue: QueueModel) =
        attempt { return queue.BusyPeriod() :> TimeDistribution }

    /// The stationary count of jobs.
    let length (queue: QueueModel) = attempt { return queue.QueueLength() }

    /// The count of jobs at a time, from so many fresh jobs at time 0.
    let lengthAt time initial (queue: QueueModel) =
        attempt { return queue.QueueLengthAt(time, initial) }

    /// Simulates so many jobs from a seed.
    let simulate jobs seed (queue: QueueModel) =
        attempt { return queue.Simulate(SimulationOptions(Jobs = jobs, Seed = seed)) }

/// Numbers from the distribution of a sojourn time or busy period, each with its error.
[<RequireQualifiedAccess>]
module Time =
    /// The mean.
    let mean (time: TimeDistribution) = attempt { return time.Mean() }

    /// The variance.
    let variance (time: TimeDistribution) = attempt { return time.Variance() }

    /// The moment of an order.
    let moment order (time: TimeDistribution) = attempt { return time.Moment order }

    /// The probability of taking longer than a bound.
    let tail bound (time: TimeDistribution) = attempt { return time.Tail bound }

    /// The density at a point.
    let density point (time: TimeDistribution) = attempt { return time.Density point }

    /// The least bound that is kept with this probability.
    let quantile probability (time: TimeDistribution) =
        attempt { return time.Quantile probability }

    /// The time with the transform E exp(−sX), and what else is known of it.
    let ofTransform (facts: TransformFacts) (transform: System.Numerics.Complex -> System.Numerics.Complex) =
        attempt { return TimeDistribution.FromTransform(transform, facts) }

    /// The time in another unit.
    let dividedBy divisor (time: TimeDistribution) =
        attempt { return time.DividedBy divisor }

    /// The time of a random job, from the time of a job of each size.
    let mixOver sizes (given: float -> Result<TimeDistribution, Problem>) =
        attempt { return TimeDistribution.MixOver(sizes, fun size -> orRaise (given size)) }

/// How a number moves with one of its inputs.
[<RequireQualifiedAccess>]
module Slope =
    /// The derivative of an answer at a point. Where the answer is an Error, its domain ends.
    let at point (answer: float -> Result<Estimate, Problem>) =
        attempt { return Sensitivity.Derivative((fun x -> orRaise (answer x)), point) }
