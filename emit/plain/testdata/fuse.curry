-- A list with one consumer is a loop.
f :: [Int] -> (Int, Int)
f ns = (length (filter (> 0) ns), foldl max 0 (map abs ns))
