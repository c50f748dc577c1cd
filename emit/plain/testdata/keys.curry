-- The same fold for each key is one loop, with tables for its state.
import Data.List (maximum)

data Size = Small | Medium | Large
  deriving Eq

data Parcel = Parcel { size :: Size, grams :: Int }

data Totals = Totals { heaviest :: [Int], bands :: [Int] }

f :: [Parcel] -> Totals
f parcels = Totals
  [maximum [grams p | p <- parcels, size p == s] | s <- [Small, Medium, Large]]
  [length [p | p <- parcels, grams p `div` 500 == band] | band <- [0 .. 3]]
