[<AutoOpen>]
module FlexMissing.Tests.Fuzz

open System

/// Texts made by deleting, replacing and inserting pieces of a valid one.
let mutations (count: int) (pieces: string list) (valid: string) =
    let random = Random 1
    let mutate (text: string) _ =
        let at = random.Next(text.Length + 1)
        text
            .Remove(at, min (random.Next 4) (text.Length - at))
            .Insert(at, (if random.Next 4 = 0 then "" else pieces[random.Next pieces.Length]))
    List.init count (fun _ -> List.fold mutate valid [ 0 .. random.Next 3 ])

let expressionPieces =
    [ "("
      ")"
      "~"
      "+"
      "-"
      "*"
      ":"
      "^"
      "/"
      ","
      "="
      "=="
      "<"
      "|"
      "!"
      "`"
      "\""
      "'"
      "\\"
      "#"
      "["
      "]"
      "\n"
      " "
      "é"
      "\ud800"
      "0"
      "1"
      "2"
      "1e999"
      "."
      "X"
      "Y"
      "G"
      "R_Y"
      "I("
      "ns("
      "c("
      "log("
      "factor("
      "offset("
      " %in% "
      "TRUE" ]
