namespace FlexMissing.Core

/// How a formula is written.
[<RequireQualifiedAccess>]
type Notation =
    | Text
    /// For math mode, with amsmath.
    | Latex

/// Writing formulas. Equations are numbered from 1, and a score carries the number of the equation that solves it.
module Notation =
    /// Larger blocks have too many patterns to write out.
    [<Literal>]
    let private WrittenBlock = 4

    let private pick (notation: Notation) (text: string) (latex: string) = if notation.IsText then text else latex

    let private name (notation: Notation) (text: string) =
        let escape (letter: char) =
            match letter with
            | '\\' -> "\\textbackslash{}"
            | '~' -> "\\textasciitilde{}"
            | '^' -> "\\textasciicircum{}"
            | '<' -> "\\textless{}"
            | '>' -> "\\textgreater{}"
            | '|' -> "\\textbar{}"
            | _ when "#$%&_{}".Contains letter -> "\\" + string letter
            | _ -> string letter
        if notation.IsLatex then "\\text{" + String.collect escape text + "}"
        elif RecordedValues.isName text then text
        else Edge.quote text

    let private setTo (notation: Notation) (value: string) (indicators: string list) =
        [ for indicator in indicators -> name notation indicator + "=" + value ]

    let private commas (parts: string list) = String.concat ", " parts

    let private bar (notation: Notation) (conditions: string list) =
        if conditions.IsEmpty then "" else pick notation " | " " \\mid " + commas conditions

    let private score (notation: Notation) (reference: ScoreRef) =
        let numbers = String.concat "," [ for index in Plan.sources reference.Source -> string (index + 1) ]
        let owner = name notation reference.Indicator
        pick notation ("pi" + numbers + "[" + owner + "]") ("\\pi^{(" + numbers + ")}_{" + owner + "}")

    let private brackets (notation: Notation) (inner: string) =
        pick notation ("(" + inner + ")") ("\\left(" + inner + "\\right)")

    let private sum (notation: Notation) (variables: string list) (body: string) =
        let over = commas (List.map (name notation) variables)
        if variables.IsEmpty then
            body
        else
            pick notation ("sum[" + over + "]") ("\\sum_{" + over + "}") + brackets notation body

    let private times (notation: Notation) (factors: string list) = String.concat (pick notation " * " " \\, ") factors

    let private law (notation: Notation) (outcomes: string list) (given: string list) =
        "p("
        + commas (List.map (name notation) outcomes)
        + bar notation (List.map (name notation) given)
        + ")"

    /// A formula in this notation.
    let rec write (notation: Notation) (functional: Functional) : string =
        let event seen missing =
            commas (setTo notation "1" seen @ setTo notation "0" missing)
        let indicatorOf inner = pick notation "I(" "\\mathbb{I}(" + inner + ")"
        let grouped (part: Functional) =
            match part with
            | Functional.Product(_ :: _) -> brackets notation (write notation part)
            | _ -> write notation part
        match functional with
        | Functional.Event(seen, missing) -> indicatorOf (event seen missing)
        | Functional.Matches variables ->
            indicatorOf (commas [ for variable in variables -> name notation variable + pick notation "=." "=\\cdot" ])
        | Functional.Score(reference, isSeen, atZero) ->
            let at = if atZero.IsEmpty then "" else "(" + event [] atZero + ")"
            if isSeen then
                score notation reference + at
            else
                brackets notation ("1 - " + score notation reference + at)
        | Functional.Product [] -> "1"
        | Functional.Product factors -> times notation (List.map (write notation) factors)
        | Functional.Ratio(top, bottom) when notation.IsText -> write notation top + " / " + grouped bottom
        | Functional.Ratio(top, bottom) -> "\\frac{" + write notation top + "}{" + write notation bottom + "}"
        | Functional.Difference(left, right) -> brackets notation (write notation left + " - " + write notation right)
        | Functional.Bridge(index, variables) ->
            let number = string (index + 1)
            pick notation ("b" + number) ("b^{(" + number + ")}")
            + "("
            + commas (List.map (name notation) variables)
            + ")"
        | Functional.Chance(variables, given) -> law notation variables given
        | Functional.Sum(variables, body) -> sum notation variables (write notation body)
        | Functional.Mean(body, given, seen) ->
            let conditions = bar notation (List.map (name notation) given @ setTo notation "1" seen)
            match body with
            | Functional.Event(seen, missing) -> "P(" + event seen missing + conditions + ")"
            | _ ->
                pick notation "E[" "\\mathbb{E}\\left["
                + write notation body
                + conditions
                + pick notation "]" "\\right]"

    /// The lines that define each equation's scores.
    let equations (notation: Notation) (plan: Plan) : string list list =
        let head (index: int) (equation: Equation) (indicator: string) =
            let owner = Plan.indicator indicator plan
            let held = Plan.fixedParents owner equation
            let free = Plan.arguments owner plan @ List.except (List.map fst held) owner.IndicatorParents
            let arguments =
                List.map (name notation) free
                @ List.collect (fun (parent, isSeen) -> setTo notation (if isSeen then "1" else "0") [ parent ]) held
            score notation { Indicator = indicator; Source = Source.Equation index }
            + (if arguments.IsEmpty then "" else "(" + commas arguments + ")")
        (plan.Equations, Functional.definitions plan)
        ||> List.mapi2 (fun index equation definition ->
            let heads = commas (List.map (head index equation) (Plan.solves equation))
            let words text = pick notation text ("\\text{" + text + "}")
            match definition with
            | Definition.Equals functional -> [ heads + " = " + write notation functional ]
            | Definition.Solves _ when (Plan.solves equation).Length > WrittenBlock ->
                [ heads + words " solve one equation of the block rule for each pattern of these indicators" ]
            | Definition.Solves zeros ->
                let verb = if (Plan.bridgeAt index plan).IsSome then " and any bridge function b solve:" else " solve:"
                (heads + words verb) :: [ for zero in zeros -> write notation zero + " = 0" ])

    /// The answer in terms of its factors, and then each factor.
    let private ofProduct
        (notation: Notation)
        (outcomes: string list, given: string list)
        (factors: ProductFactor list)
        =
        let heads = [ for factor in factors -> law notation factor.Outcomes factor.Given ]
        let summed variables = sum notation variables (times notation heads)
        let whole =
            match Functional.sums outcomes given factors with
            | above, Some below ->
                pick
                    notation
                    (summed above + " / " + summed below)
                    ("\\frac{" + summed above + "}{" + summed below + "}")
            | above, None -> summed above
        law notation outcomes given + " = " + whole
        :: [ for head, factor in List.zip heads factors ->
                 head + " = " + write notation (Functional.weighted factor.Outcomes factor.Given factor.Weighting) ]

    /// The lines that give the queried law from the scores.
    let answer (notation: Notation) (query: Query) (graph: Graph) (plan: Plan) : string list =
        let outcomes, given = Query.variables graph query
        let law = law notation
        [ match plan.Route with
          | Route.Product factors -> yield! ofProduct notation (outcomes, given) factors
          | Route.Joint
          | Route.Bridged _
          | Route.Detached _
          | Route.Conditional -> law outcomes given + " = " + write notation (Functional.target outcomes given plan)
          for factor in Option.toList (Plan.detachedAt plan.Equations.Length plan) do
              law factor.Outcomes factor.Given
              + " = "
              + write notation (Functional.weighted factor.Outcomes factor.Given factor.Weighting)
          if not plan.Mechanism.IsEmpty then
              let factor (reference: ScoreRef) =
                  let value, indicator = score notation reference, name notation reference.Indicator
                  pick
                      notation
                      ("Bernoulli(" + indicator + "; " + value + ")")
                      ("\\mathrm{Bernoulli}(" + indicator + "; " + value + ")")
              law (outcomes @ Graph.indicators graph) []
              + " = "
              + times notation (law outcomes [] :: List.map factor plan.Mechanism)
              for edge in Graph.edges graph do
                  if edge.Kind.IsForces then
                      "P("
                      + commas (setTo notation "1" [ edge.To ])
                      + bar notation (setTo notation "0" [ edge.From ])
                      + ") = 0" ]
