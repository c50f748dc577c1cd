-- Each row is built in the slice that the one before it is not in.
f :: [Int] -> [Int] -> [Int]
f row xs = foldl (\old x -> zipWith max old (map (+ x) (drop 1 old))) row xs
