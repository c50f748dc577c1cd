import Data.List (sort)
-- A rising run of the sort is a view, and no list has cells.
f :: [Int] -> [Int]
f xs = sort xs
