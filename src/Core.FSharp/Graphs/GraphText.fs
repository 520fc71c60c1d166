/// Reads graph text: dagitty's syntax, with indicators, forcing and comments.
module FlexMissing.Core.GraphText

open System
open System.Collections.Generic
open System.Globalization
open FlexMissing.Core.Tokens
open FlexMissing.Core.GraphSyntax

let private hiddenFlags = [ "latent"; "unobserved"; "l"; "u" ]
let private nodeKeys = hiddenFlags @ [ "indicator"; "variable"; "proxy"; "pos" ]

/// dagitty's marks for causal questions and for drawing, which say nothing about missingness.
let private harmlessKeys =
    [ "exposure"; "source"; "e"; "outcome"; "target"; "o"; "adjusted"; "a"; "label"; "pos"; "bb" ]

let private proxySuffixes = [ "*"; "star"; "obs"; "observed"; "proxy" ]

let private tryFind (keys: string list) (attributes: Attribute list) =
    attributes |> List.tryFindBack (fun attribute -> List.contains attribute.Key keys)

let private unknownKeys (known: string list) (attributes: Attribute list) =
    [ for attribute in attributes do
          if not (List.contains attribute.Key known || List.contains attribute.Key harmlessKeys) then
              let near = Words.suggestion (known |> List.filter (fun key -> key.Length > 1)) attribute.Key
              { Code = "unknown-attribute"
                Message = $"{describe attribute.At}'{attribute.Key}' means nothing here and was ignored.{near}" } ]

let private position (attributes: Attribute list) =
    let coordinate (text: string) =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when Double.IsFinite value -> Some value
        | _ -> None
    tryFind [ "pos" ] attributes
    |> Option.map (fun attribute ->
        match (defaultArg attribute.Value "").Split ',' |> Array.map coordinate with
        | [| Some x; Some y |] -> x, y
        | _ -> refuseAt attribute.At "A position is two numbers. Write pos=\"1.5,2\".")

let private roleOf (isNode: string -> bool) (name: string) (attributes: Attribute list) =
    match tryFind [ "selected"; "s" ] attributes, tryFind [ "indicator" ] attributes, tryFind hiddenFlags attributes with
    | Some flag, _, _ ->
        refuseAt flag.At $"{name} is marked as selected, and selection into the sample is not supported. Remove the mark, or draw it as an indicator."
    | _, Some flag, Some _ -> refuseAt flag.At $"{name} cannot be both hidden and an indicator. Remove one mark."
    | _, Some flag, _ ->
        let covers = (defaultArg flag.Value "").Split(',', StringSplitOptions.TrimEntries)
        if Array.contains "" covers then
            refuseAt flag.At $"Say which variables {name} covers: [indicator=a] or [indicator=\"a,b\"]."
        Role.Indicator(Words.sorted (List.ofArray covers))
    | _, _, Some _ -> Role.Hidden
    | _ when (tryFind [ "variable"; "proxy" ] attributes).IsSome -> Role.Variable
    | _ when name.Length > 2 && name[1] = '_' && (name[0] = 'R' || name[0] = 'M') -> Role.Indicator [ name.Substring 2 ]
    | _ when name.Length > 1 && name[0] = 'R' && String.forall Char.IsAsciiDigit name[1..] && isNode ("X" + name[1..]) ->
        Role.Indicator [ "X" + name[1..] ]
    | _ -> Role.Variable

let private edgeOf (link: Link) =
    let forces = tryFind [ "forces" ] link.Attributes
    match forces with
    | Some { Value = Some value; At = at } when value <> "1" && value <> "true" ->
        refuseAt at "[forces] takes no value. Write it alone, or leave it out."
    | _ -> ()
    let kind = if forces.IsSome then EdgeKind.Forces else EdgeKind.Causes
    match link.Operator with
    | "->" -> { From = link.Left; To = link.Right; Kind = kind }
    | "<-" -> { From = link.Right; To = link.Left; Kind = kind }
    | "<->" when forces.IsNone -> { From = link.Left; To = link.Right; Kind = EdgeKind.Confounded }
    | "<->" -> refuseAt link.At "Only a directed edge can force. Write a -> b [forces]."
    | other ->
        refuseAt link.At $"{link.Left} {other} {link.Right} does not say which way it points. Use ->, <- or, for a hidden cause, <->."

/// A proxy has just a variable and its indicator as parents. It must be marked or named as one,
/// or a mistaken edge from an indicator to a real variable would pass unseen.
let private proxyParents (nodes: Node list) (edges: Edge list) (mark: Attribute option) (node: Node) =
    let namedAfter (variable: string) =
        node.Name.StartsWith(variable, StringComparison.Ordinal)
        && List.contains (node.Name.Substring(variable.Length).TrimStart('_', '.', ' ').ToLowerInvariant()) proxySuffixes
    let covering (indicator: string) (variable: string) =
        nodes |> List.exists (fun other -> other.Name = indicator && (match other.Role with Role.Indicator covers -> List.contains variable covers | _ -> false))
    let into = edges |> List.filter (fun edge -> edge.To = node.Name || (edge.Kind.IsConfounded && edge.From = node.Name))
    let parents = if List.forall (fun (edge: Edge) -> edge.Kind.IsCauses) into then List.distinct (List.map _.From into) else []
    let fits variable indicator = covering indicator variable && (mark.IsSome || namedAfter variable)
    match parents, mark with
    | [ first; second ], _ when fits first second || fits second first -> Some parents
    | _, Some flag -> refuseAt flag.At $"A proxy has two parents, a variable and its indicator: X -> {node.Name} <- R_X."
    | _ -> None

let private expandProxies (attributes: Dictionary<string, Attribute list>) (nodes: Node list) (edges: Edge list) =
    let proxies = Dictionary<string, string list>()
    for node in nodes do
        let mark = tryFind [ "proxy" ] attributes[node.Name]
        let named = proxySuffixes |> List.exists (fun suffix -> node.Name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
        if node.Role.IsVariable && (named || mark.IsSome) then
            proxyParents nodes edges mark node |> Option.iter (fun parents -> proxies[node.Name] <- parents)
    let leaving = edges |> List.filter (fun edge -> proxies.ContainsKey edge.From)
    let kept = edges |> List.filter (fun edge -> not (proxies.ContainsKey edge.From || proxies.ContainsKey edge.To))
    let expanded =
        [ for edge in leaving do
              for parent in proxies[edge.From] do
                  { edge with From = parent; Kind = if edge.Kind.IsForces then edge.Kind else EdgeKind.ThroughProxy } ]
    let notes =
        [ for edge in leaving ->
              { Code = "proxy-edge"
                Message = $"{Edge.toText edge} leaves a proxy, and is read as edges from {Words.listed proxies[edge.From]}." } ]
    nodes |> List.filter (fun node -> not (proxies.ContainsKey node.Name)), kept @ expanded, notes

let private interpret (syntax: Syntax) =
    let attributes = Dictionary<string, Attribute list>()
    for mention in syntax.Mentions do
        if mention.Node = "" then
            refuseAt mention.At "A node has an empty name. Give it one."
        attributes[mention.Node] <- attributes.GetValueOrDefault(mention.Node, []) @ mention.Attributes
        if attributes.Count > Limits.Nodes then
            refuseAt mention.At $"The graph has more than {Limits.Nodes} nodes. Keep those that bear on your question."
    if attributes.Count = 0 then
        Refuse.input "The graph is empty. Name the variables and indicators, as in: age -> R_income"
    let written =
        [ for name in attributes.Keys ->
              { Name = name; Role = roleOf attributes.ContainsKey name attributes[name]; Position = position attributes[name] } ]
    let implied =
        [ for node in written do
              match node.Role with
              | Role.Indicator covers ->
                  for variable in covers do
                      if attributes.TryAdd(variable, []) then
                          { Name = variable; Role = Role.Variable; Position = None }
              | _ -> () ]
    let nodes, edges, proxyNotes = expandProxies attributes (written @ implied) (List.map edgeOf syntax.Links)
    let locate (edge: Edge) =
        syntax.Links
        |> List.tryFind (fun link -> let drawn = edgeOf link in drawn.From = edge.From && drawn.To = edge.To)
        |> Option.fold (fun _ link -> describe link.At) ""
    let ignored =
        unknownKeys [] syntax.Options
        @ List.collect (fun (mention: Mention) -> unknownKeys nodeKeys mention.Attributes) syntax.Mentions
        @ List.collect (fun (link: Link) -> unknownKeys [ "forces" ] link.Attributes) syntax.Links
    Graph.build locate (List.distinctBy (fun (note: Warning) -> note.Message) ignored @ proxyNotes) nodes edges

/// A checked graph, or the line and column of the first fault.
let parse (text: string) : Result<Graph, Problem> =
    Refuse.catch (fun () ->
        let lines = text.Replace("\r\n", "\n").Replace('\r', '\n').TrimStart '\uFEFF'
        LegacySyntax.tryRead lines |> Option.defaultWith (fun () -> GraphSyntax.read lines) |> interpret)
