/// With no gaps, results equal those of R 4.2 with its sandwich, splines and survey packages, on this data frame:
///
///     i <- 1:240; u <- function(k) (i * i * k + i * 7 * k * k) %% 1009 / 1009
///     d <- data.frame(x = 4 * u(3) - 2, z = 1 + 3 * u(5), g = c("a", "b", "c")[i %% 3 + 1], a = as.numeric(u(11) < 0.45),
///                     w = 1 + 2 * u(13), s = (i - 1) %/% 60, c = (i - 1) %/% 12 %% 5)
///     d$y <- 1 + d$x + 0.5 * d$z * d$a + (d$g == "b") + 3 * u(17)
///     d$b <- as.numeric(u(19) < plogis(0.8 * d$x + d$a - 0.5)); d$n <- floor(exp(0.3 * d$x + 2 * u(23)))
///     design <- svydesign(~c, strata = ~s, weights = ~w, nest = TRUE, data = d)
module FlexMissing.Tests.AgainstRTests

open Expecto
open FlexMissing.Core
open FlexMissing.Tests

let private data =
    let u k i = float ((i * i * k + i * 7 * k * k) % 1009) / 1009.0
    let flag holds = if holds then 1.0 else 0.0
    let x i = 4.0 * u 3 i - 2.0
    let z i = 1.0 + 3.0 * u 5 i
    let a i = flag (u 11 i < 0.45)
    let columns =
        [ "x", x
          "z", z
          "a", a
          "w", (u 13 >> fun draw -> 1.0 + 2.0 * draw)
          "s", (fun i -> float ((i - 1) / 60))
          "c", (fun i -> float ((i - 1) / 12 % 5))
          "y", (fun i -> 1.0 + x i + 0.5 * z i * a i + flag (i % 3 = 1) + 3.0 * u 17 i)
          "b", (fun i -> flag (u 19 i < 1.0 / (1.0 + exp (0.5 - 0.8 * x i - a i))))
          "n", (fun i -> floor (exp (0.3 * x i + 2.0 * u 23 i))) ]
    table (
        ("g", texts [ for i in 1..240 -> string ("abc"[i % 3]) ])
        :: [ for name, value in columns -> name, numbers (List.map value [ 1..240 ]) ]
    )

let private design = { Settings.standard with Weight = Some "w"; Cluster = Some "c"; Strata = Some "s" }

let private run settings question = estimateWith settings question "x; y" data

/// f <- glm(formula, family, d); coef(f); sqrt(diag(sandwich(f)))
let private glm formula family expected =
    test formula {
        let fit = run Settings.standard (Question.Regression(formula, family))
        Expect.equal (fit.Estimates |> List.map _.Term) [ for name, _, _ in expected -> name ] "the names"
        matches 1e-8 expected fit.Estimates
    }

[<Tests>]
let tests =
    testList
        "estimation: against R"
        [ glm
              "y ~ x * g + log(z)"
              Family.Gaussian
              [ "(Intercept)", 2.844283690, 0.197020796
                "x", 1.102018915, 0.116547865
                "gb", 1.060683825, 0.176218309
                "gc", -0.037644488, 0.183716945
                "log(z)", 0.413730250, 0.174682487
                "x:gb", 0.073435794, 0.146924401
                "x:gc", -0.165834486, 0.165778693 ]
          glm
              "y ~ g + abs(x):g - 1"
              Family.Gaussian
              [ "ga", 3.125387653, 0.336351755
                "gb", 4.282821424, 0.330303501
                "gc", 3.386596968, 0.263786871
                "ga:abs(x)", -0.077457515, 0.363255863
                "gb:abs(x)", -0.136132212, 0.351210962
                "gc:abs(x)", -0.296577797, 0.307400566 ]
          glm
              "y ~ ns(x, 3) + factor(a)"
              Family.Gaussian
              [ "(Intercept)", 0.454924341, 0.242341552
                "ns(x, 3)1", 2.046142308, 0.289764590
                "ns(x, 3)2", 5.509756957, 0.580541679
                "ns(x, 3)3", 3.660702335, 0.244893970
                "factor(a)1", 1.480075632, 0.127765474 ]
          glm
              "b ~ x + I(g != \"a\")"
              Family.Binomial
              [ "(Intercept)", -0.181336888, 0.237193723
                "x", 0.555662970, 0.123715073
                "I(g != \"a\")TRUE", 0.012025527, 0.289432648 ]
          glm
              "n ~ x + I(x^2) + offset(log(z))"
              Family.Poisson
              [ "(Intercept)", 0.020008945, 0.067954302
                "x", 0.397883991, 0.036735803
                "I(x^2)", 0.069626440, 0.032776192 ]
          test "k <- c('x:gb', 'x:gc'); coef(f)[k] %*% solve(sandwich(f)[k, k], coef(f)[k])" {
              let fit = run Settings.standard (regress "y ~ x * g + log(z)")
              for found in
                  [ fit.Tests |> List.find (fun found -> found.Name = "x:g")
                    Inference.wald [ "x:g" ] fit |> ok
                    Inference.wald [ "x:gb"; "x:gc" ] fit |> ok ] do
                  near 1e-8 2.629612469 found.Statistic "the statistic"
                  near 1e-8 (exp (-2.629612469 / 2.0)) found.P "p on two degrees of freedom"
          }
          test "glm(b ~ x, binomial(link = 'probit'), d), as a score" {
              let gappy = data |> mapColumn "y" (fun row y -> if (valuesOf "b" data)[row] = 1.0 then y else nan)
              let score =
                  (estimateWith { Settings.standard with Link = Link.Probit } (mean "y") "x -> R_y" gappy).Scores.Head
              near 1e-7 -0.1093923920 score.Coefficients[0].Value "the intercept"
              near 1e-7 0.3433902509 score.Coefficients[1].Value "the slope"
          }
          test "svymean(~y + g, design); confint(df = degf(design))" {
              let average = (run design (mean "y")).Estimates
              matches 1e-8 [ "y", 3.393151985, 0.128734171 ] average
              near 1e-8 3.120247733 average.Head.Lower "the lower limit"
              matches
                  1e-8
                  [ "g=a", 0.321779679, 0.009683868; "g=b", 0.336688326, 0.008309120 ]
                  (run design (mean "g")).Estimates
          }
          test "svyby(~y, ~g, design, svymean, covmat = TRUE), and b / a by the delta method" {
              let fit = run design (Question.Mean("y", [ "g" ]))
              matches 1e-8 [ "y|g=a", 2.973828185, 0.255420298; "y|g=b", 4.075051594, 0.192485893 ] fit.Estimates
              for ratio in
                  [ Inference.expression "`y|g=b` / `y|g=a`" fit
                    Inference.transform "ratio" (fun at -> at["y|g=b"] / at["y|g=a"]) fit ] do
                  matches 1e-8 [ (ok ratio).Term, 1.3703049877, 0.1348740059 ] [ ok ratio ]
          }
          test "svyglm(b ~ x + g, design, family = quasibinomial)" {
              let fit = run design (Question.Regression("b ~ x + g", Family.Binomial))
              matches
                  1e-8
                  [ "(Intercept)", -0.063725605, 0.269333878
                    "x", 0.550231003, 0.176048099
                    "gc", -0.106965148, 0.318993192 ]
                  fit.Estimates
              near 1e-7 (exp 0.550231003) (term "x" fit.Ratios).Value "the odds ratio"
          }
          test "svymean(~y, svydesign(~1, strata = ~s, weights = ~w, data = d))" {
              matches 1e-8 [ "y", 3.393151985, 0.115433264 ] (run { design with Cluster = None } (mean "y")).Estimates
          }
          test "svyquantile(~y, design, c(0.25, 0.5), qrule = 'math')" {
              let found = (run design (Question.Quantile("y", [ 0.25; 0.5 ], []))).Estimates
              near 1e-8 2.152626363 found[0].Value "the quartile"
              near 1e-8 3.393954410 found[1].Value "the median"
              near 1e-8 0.2678841358 found[0].StandardError "the quartile's error"
              near 1e-8 0.1346433353 found[1].StandardError "the median's error"
          } ]
