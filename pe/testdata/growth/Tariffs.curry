-- A known map and a known set, and keys that are unknown.
-- gone: Node Tip Flat PerUnit

import qualified Data.Map as Map
import qualified Data.Set as Set

data Tariff = Flat Int | PerUnit Int Int

tariffs = Map.fromList [('T' : show i, if even i then Flat i else PerUnit i 3) | i <- [1 .. SIZE]]

blocked = Set.fromList [7 * i | i <- [1 .. SIZE]]

cost :: String -> Int -> Int
cost code n = PEVAL (if Set.member n blocked then 0 else case Map.lookup code tariffs of
  Nothing            -> 1
  Just (Flat c)      -> c
  Just (PerUnit b c) -> b + c * n)

one k = cost ('T' : show k) k
