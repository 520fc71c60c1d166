module FlexMissing.Tests.BitsTests

open Expecto
open FlexMissing.Core

[<Tests>]
let tests =
    testList
        "Bits"
        [ test "sets of any size behave as plain sets do" {
              let random = System.Random 1
              let draw () =
                  set
                      [ for _ in 1 .. random.Next 6 -> random.GetItems([| 0; 1; 31; 63; 64; 65; 127; 128; 300 |], 1)[0] ]
              let bits = Set.toList >> Bits.ofList
              for left, right in List.init 2000 (fun _ -> draw (), draw ()) do
                  let one, other = bits left, bits right
                  let common = Set.intersect left right
                  Expect.equal
                      [ one .|. other; one .&. other; Bits.without other one; Bits.filter right.Contains one ]
                      (List.map bits [ left + right; common; left - right; common ])
                      "union, intersection, difference and filter"
                  Expect.equal
                      (Bits.toList one, Bits.meets one other, Bits.within other one, one = other, Bits.has 64 one)
                      (Set.toList left, not common.IsEmpty, left.IsSubsetOf right, left = right, left.Contains 64)
                      "members and comparisons"
              for count in [ 0; 1; 63; 64; 65; 128 ] do
                  Expect.equal (Bits.toList (Bits.all count)) [ 0 .. count - 1 ] "all"
          } ]
