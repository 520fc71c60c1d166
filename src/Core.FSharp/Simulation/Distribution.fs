namespace FlexMissing.Core

open System
open MathNet.Numerics.Distributions

/// A distribution that a model's line can draw from.
[<NoComparison; NoEquality>]
type internal Distribution =
    {
        Name: string
        Parameters: string list
        /// What its parameters must satisfy, as a test and in words.
        Allows: float -> float -> bool
        Needs: string
        Draw: Random -> float -> float -> float
    }

module internal Distribution =
    let private define name parameters needs allows draw =
        { Name = name; Parameters = parameters; Needs = needs; Allows = allows; Draw = draw }

    let all: Distribution list =
        [ define
              "normal"
              [ "mean"; "sd" ]
              "a standard deviation of 0 or more"
              (fun _ sd -> sd >= 0.0)
              (fun random mean sd -> Normal.Sample(random, mean, sd))
          define
              "bernoulli"
              [ "p" ]
              "a probability from 0 to 1; wrap a linear predictor in expit()"
              (fun p _ -> p >= 0.0 && p <= 1.0)
              (fun random p _ -> if random.NextDouble() < p then 1.0 else 0.0)
          define "uniform" [ "min"; "max" ] "its lower end first" (<=) (fun random low high ->
              low + (high - low) * random.NextDouble())
          define
              "poisson"
              [ "mean" ]
              "a mean from 0 to a billion"
              (fun mean _ -> mean >= 0.0 && mean <= 1e9)
              (fun random mean _ -> if mean = 0.0 then 0.0 else float (Poisson.Sample(random, mean)))
          define "exponential" [ "rate" ] "a rate above 0" (fun rate _ -> rate > 0.0) (fun random rate _ ->
              Exponential.Sample(random, rate)) ]

    /// What a line with = does: it takes its one value.
    let exactly: Distribution = define "=" [ "value" ] "a finite value" (fun _ _ -> true) (fun _ value _ -> value)
