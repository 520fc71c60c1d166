[<AutoOpen>]
module FlexMissing.Tests.Mechanisms

/// Three dependent variables, of which the last has mean 1.
let private variables =
    "X1 ~ normal(0, 1)\nX2 ~ normal(0.6 * X1, 0.8)\nX3 ~ normal(1 + 0.4 * X1 + 0.4 * X2, 0.7)\n"

let private mechanism (lines: string list) = Fits.model (variables + String.concat "\n" lines)

/// The paper's Figure E2(a), which trees cannot identify.
let needsBlocks =
    mechanism
        [ "R_X3 ~ bernoulli(expit(1 + 0.5 * X1))"
          "R_X2 ~ bernoulli(expit(0.4 - 0.5 * X1 + 0.8 * R_X3))"
          "R_X1 ~ bernoulli(expit(0.3 + 0.5 * X3 + 0.6 * R_X2))" ]

/// Each wave is lost for good, for reasons that the wave before shows.
let dropout =
    mechanism [ "R_X2 ~ bernoulli(expit(1.2 + 0.8 * X1))"; "R_X3 ~ bernoulli(R_X2 * expit(1 + 0.8 * X2))" ]

let selfCensored = mechanism [ "R_X3 ~ bernoulli(expit(0.5 - 0.4 * X1 + 0.6 * X3))" ]

let missingAtRandom = mechanism [ "R_X3 ~ bernoulli(expit(0.5 + 0.6 * X1 + 0.6 * X2))" ]
