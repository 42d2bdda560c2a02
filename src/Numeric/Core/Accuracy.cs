namespace PsSymbolic.Numeric;

/// <summary>The accuracy that answers must have, or be marked as missing.</summary>
/// <param name="Probability">The absolute error allowed in a probability.</param>
/// <param name="Moment">The relative error allowed in a mean, a variance or a moment.</param>
/// <param name="SmallTail">The relative error allowed in a tail, however small; 1 where none is promised.</param>
internal readonly record struct Accuracy(double Probability, double Moment, double SmallTail = 1);
