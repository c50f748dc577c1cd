-- Rules fill a Map, each only if its condition holds.
-- gone: Set Raise Drop When Above Has Node

import qualified Data.Map as Map

data Condition = Above String Int | Has String
data Rule = Set String Int | Raise String Int | Drop String | When Condition [Rule]

holds :: Map.Map String Int -> Condition -> Bool
holds m (Above key n) = Map.findWithDefault 0 key m > n
holds m (Has key)     = Map.member key m

apply :: Map.Map String Int -> Rule -> Map.Map String Int
apply m (Set key n)    = Map.insert key n m
apply m (Raise key n)  = Map.insertWith (+) key n m
apply m (Drop key)     = Map.delete key m
apply m (When c rules) = if holds m c then foldl apply m rules else m

rules = map rule [0 .. SIZE - 1]
 where
  key i = ["cache", "threads", "retries", "depth", "width"] !! (i `mod` 5)
  rule i = case i `mod` 3 of
    0 -> When (Above "load" (i `mod` 29)) [Set (key i) i]
    1 -> When (Has (key (i + 2))) [Raise "cost" i, Drop (key (i + 2))]
    _ -> When (Above (key i) 5) [Raise (key (i + 1)) 2]

one k = PEVAL (Map.findWithDefault 0 "cost" (foldl apply (Map.singleton "load" k) rules))
