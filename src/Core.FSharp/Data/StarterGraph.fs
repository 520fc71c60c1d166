/// Writes a first graph for the user to edit: missing at random, with the structure found in the gaps.
module internal FlexMissing.Core.StarterGraph

open System
open System.Collections.Generic

[<Literal>]
let private MostCauses = 20

[<Literal>]
let private MostIncomplete = 500

let private canBeWritten (name: string) =
    name <> "" && not (name.EndsWith '\\') && not (Seq.exists Char.IsControl name)

let private declareVariable (name: string) =
    let readsAsIndicator =
        name.StartsWith "R_"
        || name.StartsWith "M_"
        || (name.Length > 1 && name[0] = 'R' && Seq.forall Char.IsAsciiDigit name[1..])
    if readsAsIndicator then [ Edge.quote name + " [variable]" ] else []

let private braces (names: string list) =
    match List.map Edge.quote names with
    | [ only ] -> only
    | quoted -> "{ " + String.Join(" ", quoted) + " }"

/// `taken` holds the names that an indicator may not have, and `leftOut` each omitted column with the reason.
let write
    (complete: string list)
    (groups: Gaps.Group list)
    (forcing: (Gaps.Group * Gaps.Group) list)
    (taken: string list)
    (leftOut: (string * string) list)
    : string =
    let causes = complete |> List.filter canBeWritten |> List.truncate MostCauses
    let kept = groups |> Gaps.names |> List.filter canBeWritten |> List.truncate MostIncomplete |> HashSet
    let used = HashSet<string>(taken, StringComparer.OrdinalIgnoreCase)
    let rec fresh (name: string) = if used.Add name then name else fresh (name + "_")
    let indicators =
        [ for group in groups do
              // A comma separates the variables of an indicator, so a name that holds one cannot share.
              let alone, shared = group.Names |> List.filter kept.Contains |> List.partition _.Contains(',')
              for covers in (if shared.IsEmpty then [] else [ shared ]) @ List.map List.singleton alone do
                  group, fresh ("R_" + covers.Head), covers ]
    let named group =
        [ for owner, name, _ in indicators do
              if owner = group then
                  name ]
    let forces (from: string) (target: string) =
        Edge.toText { From = from; To = target; Kind = EdgeKind.Forces }
    let section (comment: string) (lines: string list) =
        if lines.IsEmpty then [] else "" :: ("# " + comment) :: lines
    let omitted =
        leftOut
        @ [ for name in List.except causes complete @ List.filter (kept.Contains >> not) (Gaps.names groups) ->
                name, "to keep this graph short and readable" ]
    [ "# A starting point, not a finding: an edge left out of an indicator is an assumption."
      "# Add x -> R_y wherever the value of x may affect whether y is recorded, and drop the columns you do not need."
      for reason, columns in List.groupBy snd omitted do
          let names =
              Words.listed (List.map fst columns)
              |> String.map (fun letter -> if Char.IsControl letter then ' ' else letter)
          $"# Left out, {reason}: {names}."
      yield!
          section
              "Variables whose names look like indicators."
              (List.collect declareVariable (causes @ List.ofSeq kept))
      yield!
          section
              "One indicator for each variable with gaps, or for those that always go missing together."
              [ for _, name, covers in indicators ->
                    if name = "R_" + String.Join(",", covers) && covers.Length = 1 then
                        Edge.quote name
                    else
                        Edge.quote name + " [indicator=" + Edge.quote (String.Join(",", covers)) + "]" ]
      match causes, [ for _, name, _ in indicators -> name ] with
      | [], _ -> ()
      | _, [] -> yield! section "These variables have no gaps." [ braces causes ]
      | _, names ->
          yield!
              section "Fully observed variables may affect what is recorded." [ braces causes + " -> " + braces names ]
      yield!
          section
              "In these data the second is always missing when the first is."
              [ for group in groups do
                    for first, second in List.pairwise (named group) do
                        forces first second
                for earlier, later in forcing do
                    match named earlier, named later with
                    | (_ :: _ as sources), target :: _ -> forces (List.last sources) target
                    | _ -> () ]
      "" ]
    |> String.concat "\n"
